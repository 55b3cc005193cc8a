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
    def __init__(self, language: str, paper: bool) -> None:
        self.language, self.paper = language, paper
        self.numbers, self.stated, self._steps = dict[object, str](), set[object](), 0
        self.explained, self._in_body, self._derived = set[Any](), set[Any](), set[object]()

    def cited(self, equation: Equation) -> Text:
        """Its title, and where the report has it."""
        if number := self.numbers.get(equation.identity):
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
        lines = derivation.lines(equation, self.language, self.numbers)
        return [
            self._line(
                f"{'' if place else self._title(equation)} {markdown(words, self.language)}",
                result,
                self.numbers[equation.identity] if place == len(lines) - 1 else "",
            )
            for place, (words, result) in enumerate(lines)
        ]

    def _symbols(self, equation: Equation) -> set[Any]:
        return derivation.symbols_in(result for _, result in derivation.lines(equation, self.language))

    def _aside(self, *equations: Equation) -> Iterator[Block]:
        """These are only in the appendix."""
        for equation in equations:
            self._steps += 1
            self.numbers[equation.identity] = Text("A.{count}", count=self._steps).render(self.language)
            yield from ((words, marks | _ASIDE) for words, marks in self._steps_of(equation))
            yield from self._legend(self._symbols(equation) - self.explained, equation.left, **_ASIDE)

    def derive(self, equation: Equation, in_body: bool = True) -> Iterator[Block]:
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
        own = derivation.symbols_in([Equation(equation.left, equation.right)])
        alone = self._line(self._title(equation), equation, number)
        *steps, last = self._steps_of(equation)
        if known or not equation.step:
            yield last if not equation.step else alone
        else:
            yield from ((words, marks | _ASIDE) for words, marks in steps)
            yield last[0], last[1] | _ASIDE | {"in_body": {"markdown": alone[0], **alone[1]}}
            yield from self._legend(self._symbols(equation) - self.explained - own, None, **_ASIDE)
        yield from self.unexplained(equation)

    def take_as_explained(self, symbols: set[Any]) -> None:
        """For symbols that a table explains."""
        self.explained |= symbols
        self._in_body |= symbols

    def unexplained(self, equation: Equation, in_appendix: bool = False) -> Iterator[Block]:
        """The symbols that have not yet been explained there."""
        own = derivation.symbols_in([Equation(equation.left, equation.right)])
        yield from self._legend(own - (self.explained if in_appendix else self._in_body), equation.left)
        if not in_appendix:
            self._in_body |= own
