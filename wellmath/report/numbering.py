"""A report's equations by number. The body states each one, and its steps go to the first appendix."""

from collections.abc import Iterator
from typing import Any

from wellmath.equations import Equation, derivation
from wellmath.report import formulas
from wellmath.report.markup import markdown
from wellmath.text import Text

# Markdown, and the marks by which an exporter places it.
Block = tuple[str, dict[str, Any]]
_ASIDE = {"appendix": "derivations"}


class Numbering:
    """Numbers a report's equations, and remembers which equations and symbols the reader has already seen."""

    def __init__(self, language: str, paper: bool) -> None:
        self.language = language
        self.paper = paper
        # Equations, by their identities.
        self.numbers: dict[object, str] = {}
        self.stated: set[object] = set()  # in the body
        self._derived: set[object] = set()
        self._steps = 0  # the count of equations that are only in the appendix
        # Symbols that have been explained anywhere, and in the body.
        self.explained: set[Any] = set()
        self._in_body: set[Any] = set()

    def cited(self, equation: Equation) -> Text:
        """Return an equation's title, with its number if the report has stated it."""
        number = self.numbers.get(equation.identity)
        if number:
            return Text("{title}, by equation\xa0({number})", title=equation.title, number=Text(number))
        return equation.title

    def _title(self, equation: Equation) -> str:
        words = Text("**{title}.**", title=equation.title)
        if self.paper and equation.number:
            words = Text(
                "**{title}** (the paper's eq.\xa0{number}).", title=equation.title, number=Text(equation.number)
            )
        return markdown(words, self.language) if equation.title.en else ""

    def _line(self, lead: str, equation: Equation, number: str) -> Block:
        bare = formulas.formula(equation, self.language)
        mathematics = formulas.formula(equation, self.language, number) if number else bare
        narrow = formulas.width(bare) < 0.55 * formulas.LINE
        beside = narrow and 0 < formulas.width(lead) < 110
        return f"{lead.strip()}\n\n{mathematics}".strip(), {"style": "formula" if beside else "equation"}

    def _legend(self, symbols: set[Any], first: Any, **marks: Any) -> Iterator[Block]:
        self.explained |= symbols
        if symbols:
            yield derivation.legend(symbols, self.language, first), {"style": "legend", **marks}

    def _steps_of(self, equation: Equation) -> list[Block]:
        """Return the steps of a derivation. The first has the equation's title, and the last its number."""
        lines = derivation.lines(equation, self.language, self.numbers)
        blocks = []
        for index, (words, result) in enumerate(lines):
            title = self._title(equation) if index == 0 else ""
            number = self.numbers[equation.identity] if index == len(lines) - 1 else ""
            blocks.append(self._line(f"{title} {markdown(words, self.language)}", result, number))
        return blocks

    def _symbols(self, equation: Equation) -> set[Any]:
        return derivation.symbols_in(result for _, result in derivation.lines(equation, self.language))

    def _aside(self, *equations: Equation) -> Iterator[Block]:
        """Yield the derivations of equations that are only in the appendix, numbered A.1 and on."""
        for equation in equations:
            self._steps += 1
            self.numbers[equation.identity] = Text("A.{count}", count=self._steps).render(self.language)
            yield from ((words, marks | _ASIDE) for words, marks in self._steps_of(equation))
            yield from self._legend(self._symbols(equation) - self.explained, equation.left, **_ASIDE)

    def derive(self, equation: Equation, in_body: bool = True) -> Iterator[Block]:
        """Yield the blocks that state an equation and derive it, after any of its premises that are new."""
        known = equation.identity in self._derived
        if equation.identity in self.stated or (known and not in_body):
            return
        *premises, _ = derivation.lineage(equation, self._derived)
        yield from self._aside(*premises)
        if not in_body:
            yield from self._aside(equation)
            return
        self.stated.add(equation.identity)
        self.numbers[equation.identity] = number = str(len(self.stated))
        symbols = derivation.symbols_in([Equation(equation.left, equation.right)])
        alone = self._line(self._title(equation), equation, number)
        *steps, last = self._steps_of(equation)
        if not equation.step:
            yield last
        elif known:
            yield alone
        else:
            yield from ((words, marks | _ASIDE) for words, marks in steps)
            yield last[0], last[1] | _ASIDE | {"in_body": {"markdown": alone[0], **alone[1]}}
            yield from self._legend(self._symbols(equation) - self.explained - symbols, None, **_ASIDE)
        yield from self.unexplained(equation)

    def take_as_explained(self, symbols: set[Any]) -> None:
        """Leave these symbols out of later legends, because a table explains them."""
        self.explained |= symbols
        self._in_body |= symbols

    def unexplained(self, equation: Equation, in_appendix: bool = False) -> Iterator[Block]:
        """Yield a legend of the equation's symbols that the reader of the body, or of the appendix, has not yet met."""
        symbols = derivation.symbols_in([Equation(equation.left, equation.right)])
        yield from self._legend(symbols - (self.explained if in_appendix else self._in_body), equation.left)
        if not in_appendix:
            self._in_body |= symbols
