from apps.accounts.forms import CustomerForm
from apps.accounts.models import Customer

from ..columns import Column
from ..kind import Batch, ImportKind, Row, Stored, name_key, survivor, unknown

OWN = "This laboratory"
NOTES = Column("notes", "Notes", "long_text", "Note|Remarks|Comments|Comment")


def _customers() -> dict[str, Customer]:
    by_id = Customer.objects.in_bulk()
    merged_first = sorted(by_id.values(), key=lambda customer: not customer.merged_into_id)
    return {name_key(customer.name): survivor(customer, by_id) for customer in merged_first}


def customer_names(batch: Batch) -> list[str]:
    return sorted({customer.name for customer in batch.index(_customers).values()})


def owner_named(name: str, batch: Batch) -> Customer | None:
    """The customer, or None for the laboratory itself."""
    customers: dict[str, Customer] = batch.index(_customers)
    if customer := customers.get(name_key(name)):
        return customer
    if name_key(name) in ("", name_key(OWN), name_key(batch.request.laboratory.name)):
        return None
    names = (customer.name for customer in customers.values())
    raise unknown("customer", name, "customer", names, "Import the customers first.")


def _store(row: Row, batch: Batch) -> Stored:
    customers = batch.index(_customers)
    locality = " ".join(filter(None, (row["city"], row["state"], row["postcode"])))
    street = (row["address"], row["address_2"], row["address_3"])
    values = row | {"address": "\n".join(filter(None, (*street, locality, row["country"])))}
    known = customers.get(name_key(row["name"]))
    if known and name_key(known.name) != name_key(row["name"]):  # that of a merged duplicate
        values["name"] = known.name
    stored = batch.store(CustomerForm, values, known or Customer(), alike="", in_bulk=True)
    customers[name_key(row["name"])] = stored.record
    return stored


def _line(number: int) -> str:
    names = ("Address", "Address line", "Street", "Street address", "Street line")
    return "|".join(f"{name} {number}" for name in names)


_JOINS = "Added to the address."
_NAMES = "Customer|Customer name|Company|Company name|Client|Organization|Organisation"
_COLUMNS = [
    Column(
        "name",
        "Name",
        also=_NAMES,
        perhaps="Client name|Business name|Account name|Organization name|Organisation name|Owner",
        required=True,
    ),
    Column("contact", "Contact", also="Contact name|Contact person|Attention|Attn"),
    Column("email", "E-mail", also="E-mail address|Mail", perhaps="Contact e-mail|E-mail ID"),
    Column(
        "phone",
        "Phone",
        "code",
        "Telephone|Tel|Phone number|Telephone number",
        perhaps="Tel no|Contact phone|Contact number|Work phone|Phone 1|Mobile|Mobile number",
    ),
    Column(
        "address",
        "Address",
        "long_text",
        "Street|Street address|Postal address",
        perhaps=f"{_line(1)}|Mailing address|Billing address|Customer address",
    ),
    Column("address_2", "Address line 2", "long_text", perhaps=_line(2), hint=_JOINS),
    Column("address_3", "Address line 3", "long_text", perhaps=_line(3), hint=_JOINS),
    Column("city", "City", also="Town", perhaps="Town/City|City/Town|Locality", hint=_JOINS),
    Column("state", "State", also="Province|Region", perhaps="State/Province|County", hint=_JOINS),
    Column(
        "postcode",
        "Postal code",
        "code",
        "ZIP|ZIP code",
        perhaps="ZIP/Postal code|PIN code",
        hint=_JOINS,
    ),
    Column("country", "Country", hint=_JOINS),
    NOTES,
]
_SUMMARY = "A customer is known by name."

KINDS = [(10, ImportKind("customers", "Customers", _SUMMARY, _COLUMNS, _store, "customers"))]
