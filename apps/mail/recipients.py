from apps.accounts.models import Customer


def addresses_of(customer: Customer) -> list[str]:
    """The customer's own address, and those of its people who may sign in."""
    people = customer.people.filter(is_active=True).values_list("email", flat=True)
    return sorted({address.lower() for address in (customer.email, *people) if address})
