from apps.accounts.forms import CustomerForm
from apps.accounts.models import Customer

from ..columns import Column
from ..kind import Batch, ImportKind, Row, Stored, name_key, unknown

OWN = "This laboratory"
NOTES = Column("notes", "Notes", "long_text", "Note|Remarks|Comments|Comment")


def _customers() -> dict[str, Customer]:
    return {name_key(customer.name): customer for customer in Customer.objects.all()}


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
    address = "\n".join(filter(None, (row["address"], locality, row["country"])))
    known = customers.get(name_key(row["name"]))
    stored = batch.store(CustomerForm, row | {"address": address}, known or Customer())
    customers[name_key(row["name"])] = stored.record
    return stored


_JOINS = "Added to the address."
_NAMES = "Customer|Customer name|Company|Company name|Client|Organization|Organisation"
_COLUMNS = [
    Column("name", "Name", also=_NAMES, required=True),
    Column("contact", "Contact", also="Contact name|Contact person|Attention|Attn"),
    Column("email", "E-mail", also="E-mail address|Mail"),
    Column("phone", "Phone", "code", "Telephone|Tel|Phone number|Telephone number"),
    Column("address", "Address", "long_text", "Street|Street address|Postal address"),
    Column("city", "City", also="Town", hint=_JOINS),
    Column("state", "State", also="Province|Region", hint=_JOINS),
    Column("postcode", "Postal code", "code", "ZIP|ZIP code", hint=_JOINS),
    Column("country", "Country", hint=_JOINS),
    NOTES,
]
_SUMMARY = "A customer is known by name."

KINDS = [(10, ImportKind("customers", "Customers", _SUMMARY, _COLUMNS, _store, "customers"))]
