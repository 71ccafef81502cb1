"""`Lines`: a log's text, as the iterator that cclib's parsers pull their lines from."""

from collections.abc import Iterator


class Lines(Iterator[str]):
    def __init__(self, text: str) -> None:
        self.text = text
        self.place = 0  # where the next line starts
        self.exhausted = False  # whether anyone has asked for a line beyond the last

    def __next__(self) -> str:
        start = self.place
        if start >= len(self.text):
            self.exhausted = True
            raise StopIteration
        self.place = self.text.find("\n", start) + 1 or len(self.text)
        return self.text[start : self.place]

    def put_back(self, line: str) -> None:
        self.place -= len(line)
