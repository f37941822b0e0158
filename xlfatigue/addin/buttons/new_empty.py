"""New, empty: a template with no example in it, so that none can be left among real tests."""

from xlfatigue.addin.buttons import orders
from xlfatigue.addin.buttons.orders import Order, Work
from xlfatigue.books.templates import TEMPLATES


def run(name: str) -> Work[None]:
    template = TEMPLATES[name]
    with orders.scratch() as folder:
        path = folder / f"{name}.xlsx"
        path.write_bytes(template.build(template.empty()).content)
        yield Order("new", str(path))
