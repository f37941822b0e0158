"""A template that can be built. Light to import: a layout is loaded only to build it."""

from collections.abc import Mapping
from importlib import import_module

from xlfatigue.books.templates.spec import Built, Data, Entry, Spec


class Template(Spec):
    """Its `example` and `layout` are modules of the folder that bears its name."""

    def example(self) -> Data:
        data: Data = import_module(f"{__package__}.{self.name}.example").example()
        return data

    def empty(self) -> Data:
        """No tests, for a workbook that asks for them."""
        return Data({}, "")

    def build(self, data: Data | None = None, settings: Mapping[str, Entry] | None = None) -> Built:
        """The workbook for this data, or for the example. Raises CommandError if it cannot fit."""
        from xlfatigue.books.templates.kit.book import Book

        given = self.example() if data is None else data
        book = Book(self, self.complete(given, settings or {}), is_example=data is None)
        import_module(f"{__package__}.{self.name}.layout").lay_out(book)
        return book.calculated()
