"""An equation's derivation as lines to read: what is started from, what is put in and why, and what results."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from wellmath import units
from wellmath.equations.latex import Typesetter
from wellmath.equations.symbols import Implicit, Quantity, in_si
from wellmath.language import SPOKEN
from wellmath.text import Text, joined

# The words that introduce a line of a derivation, and the equation that the line shows.
Line = tuple[Text, Any]


def name_in_package(equation: Any) -> str:
    """The name under which the package declares the equation, such as basics.DRAWDOWN; empty for a user's own."""
    for path, module in sorted(sys.modules.items()):
        if not path.startswith("wellmath.equations."):
            continue
        for name, value in vars(module).items():
            if name.isupper() and getattr(value, "identity", None) is equation.identity:
                return f"{path.rpartition('.')[2]}.{name}"
    return ""


def name_of(equation: Any) -> str:
    """How a message names the equation: by its title, or else its first premise's, and its name in the package."""
    title = equation.title.render(SPOKEN.get())
    if equation.step and not title:
        return name_of(equation.step.premises[0])
    quoted = f"“{title or equation.left}”"
    name = name_in_package(equation)
    return f"{quoted} ({name})" if name else quoted


def heading(equation: Any) -> Text:
    """The equation's title, with its number in the paper if it has one."""
    if not equation.number:
        return equation.title
    return Text("{title}, eq.\xa0({number})", title=equation.title, number=Text(equation.number))


def lineage(equation: Any, known: set[object]) -> Iterator[Any]:
    """The titled equations that an equation rests on, earliest first, and then the equation itself.

    Equations whose identities are in `known` are left out, and the identities of those yielded are added to it.
    """
    yield from _titled_premises(equation, known)
    known.add(equation.identity)
    yield equation


def _titled_premises(equation: Any, known: set[object]) -> Iterator[Any]:
    for premise in equation.premises:
        if premise.identity in known:
            continue
        if premise.named:
            yield from lineage(premise, known)
        else:
            yield from _titled_premises(premise, known)


def _put_in(equation: Any) -> list[tuple[Any, Any]]:
    """The (old, new) pairs that the equation's last step substituted, with the zeros last."""
    if not equation.step or not equation.step.put_in:
        return []
    pairs = [(old, new) for old, new in equation.step.put_in(*equation.premises) if str(old) != str(new)]
    return sorted(pairs, key=lambda pair: pair[1] == 0)


def _action(equation: Any, language: str) -> Text | None:
    """The words that say what the equation's last step substituted or solved for."""
    tex = Typesetter(language).doprint
    groups = []
    for new, pairs in groupby(_put_in(equation), key=lambda pair: pair[1]):
        olds = [old for old, _ in pairs]
        sign = r" \to " if new.has(*olds) else " = "
        groups.append(Text(f"${' = '.join(map(tex, olds))}{sign}{tex(new)}$"))
    if groups:
        return Text("With {values}:", values=groups)
    if not equation.step or not equation.step.unknown:
        return None
    unknown = Text(f"${tex(equation.step.unknown)}$")
    if isinstance(equation.right, Implicit):
        return Text("Solved numerically for {symbol}:", symbol=unknown)
    return Text("Solved for {symbol}:", symbol=unknown)


def _chain(equation: Any, numbers: Mapping[object, str]) -> tuple[Text | None, list[Any]]:
    """The words that name the titled equation which a derivation starts from, and the equations that follow it."""
    chain = [equation]
    step = equation.step
    while step and (step.put_in or len(step.premises) == 1):
        start = step.premises[0]
        if start.named and numbers.get(start.identity):
            return Text("Take equation\xa0({number}).", number=Text(numbers[start.identity])), chain
        if start.named:
            return Text("Take “{title}”.", title=start.title), chain
        chain.insert(0, start)
        step = start.step
    return None, chain


def _only_restates(equation: Any) -> bool:
    """Whether the last step only renames symbols or rearranges the right side, and gives no reason."""
    unknown = equation.step.unknown
    if equation.why or (unknown and unknown != equation.premises[0].left):
        return False
    return all(new.is_Symbol for _, new in _put_in(equation))


def _sentences(*parts: Text | None) -> Text:
    return joined([part for part in parts if part], " ")


def lines(equation: Any, language: str, numbers: Mapping[object, str] | None = None) -> list[Line]:
    """The lines of an equation's derivation, from the last titled equation on.

    That equation is cited by its number if `numbers` has one for its identity, and otherwise by its title. A change
    of names or of form that needs no reason joins the line before.
    """
    opening, chain = _chain(equation, numbers or {})
    result: list[Line] = []
    for link in chain:
        reason = Text(link.why) if link.why else None
        if not result:
            result.append((_sentences(opening, reason, _action(link, language)), link))
            continue
        words_before, _ = result[-1]
        if link.step.unknown and isinstance(link.right, Implicit) and not link.why:
            # A numerical root is typeset just as the line before.
            result[-1] = _sentences(words_before, _action(link, language)), link
        elif _only_restates(link):
            result[-1] = words_before, link
        else:
            result.append((_sentences(reason, _action(link, language)), link))
    return result


def symbols_in(equations: Iterable[Any]) -> set[Any]:
    """The declared symbols on both sides of these equations, and in whatever their last steps substituted."""
    symbols = set()
    for equation in equations:
        substituted = [new for _, new in _put_in(equation)]
        for expression in [equation.left, equation.right, *substituted]:
            symbols |= in_si(expression).free_symbols
    return {symbol for symbol in symbols if isinstance(symbol, Quantity)}


def _explained(symbol: Any, language: str) -> str:
    """A symbol's meaning, with the unit in which the equations hold."""
    unit = symbol.unit if "yr" in symbol.unit else units.si_unit(symbol.unit)
    label = f"${units.tex(unit, language)}$" if units.has_fractional_power(unit) else units.label(unit, language)
    return ", ".join(filter(None, (symbol.meaning.render(language), label)))


def legend(symbols: Iterable[Any], language: str, first: Any = None) -> str:
    """What the symbols mean: `first`, and then the others in the order they were declared."""
    ordered = sorted(symbols, key=lambda symbol: (symbol is not first, symbol.dummy_index))
    parts = []
    for meaning, group in groupby(ordered, key=lambda symbol: _explained(symbol, language)):
        notations = ", ".join(f"${symbol.notation.render(language)}$" for symbol in group)
        parts.append(f"{notations}\N{NO-BREAK SPACE}— {meaning}")
    return Text("where ").render(language) + "; ".join(parts) + "."


@dataclass(frozen=True)
class Steps:
    """An equation's whole derivation in one language, which Jupyter displays as Markdown."""

    equation: Any
    language: str

    def _repr_markdown_(self) -> str:
        typesetter = Typesetter(self.language)
        parts = []
        shown = []
        for equation in lineage(self.equation, set()):
            if equation.title.en:
                parts.append(Text("**{heading}**", heading=heading(equation)))
            for words, result in lines(equation, self.language):
                parts += [words, Text(f"$${typesetter.stated(result)}$$")]
                shown.append(result)
            if equation.source:
                parts.append(Text("*Source:* {source}", source=Text(equation.source)))
            if equation.valid:
                parts.append(Text("*Holds for:* {valid}", valid=Text(equation.valid)))
        paragraphs = [part.render(self.language) for part in parts]
        paragraphs.append(legend(symbols_in(shown), self.language))
        return "\n\n".join(filter(None, paragraphs))

    __str__ = _repr_markdown_
