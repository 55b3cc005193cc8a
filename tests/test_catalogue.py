"""The Russian catalogue matches the code, and commands speak the language asked for."""

import ast
import json
import re

import pytest

from tests import catalogue
from tests.cases import DESIGNS, ROOT, THREE_WELLS
from wellmath.language import plural, speaking, tr
from wellmath.text import Amount, Text

CYRILLIC = re.compile("[а-яё]", re.IGNORECASE)
SYMBOL_OR_COMMAND = r"\\.*|Qx|\w_\{.*\}|`papermill [^`]*`"


def keys(entries):
    return {(message.context, message.id) for message in entries if message.id}


def test_nothing_is_missing_or_stale():
    wanted, stored = keys(catalogue.wanted()), keys(catalogue.stored())
    assert (wanted - stored, stored - wanted) == (set(), set()), "make catalogue"


def marks(words):
    slots = re.findall(r"\{\w+\}|%(?:\(\w+\))?[sr]", re.sub(r"\$.*?\$", "", words))
    return set(slots), words.count("$"), words.count("**"), words.count("`"), re.match("#*", words)[0]


def mismatched(message):
    english = message.id[-1] if message.pluralizable else message.id
    forms = message.string if message.pluralizable else [message.string]
    if message.fuzzy or not all(forms) or len(forms) != (3 if message.pluralizable else 1):
        return True
    return not (message.context or "").startswith("symbol for") and any(marks(one) != marks(english) for one in forms)


def test_every_entry_is_translated_with_its_slots_and_marks():
    assert [message.id for message in catalogue.stored() if message.id and mismatched(message)] == []


@pytest.mark.parametrize("russian", ["", "Скважина **{nmae}**", "Скважина {name}"])
def test_a_bad_entry_is_caught(russian):
    assert mismatched(catalogue.Catalog().add("Well **{name}**", russian))


def test_no_russian_in_the_code_or_the_notebooks():
    files = [*ROOT.glob("wellmath/**/*.py"), *ROOT.glob("wellmath/build/templates/*"), *ROOT.glob("notebooks/*.ipynb")]
    assert [file.name for file in files if CYRILLIC.search(file.read_text("utf-8").replace("10б", ""))] == []


def test_plurals():
    with speaking("ru"):
        start = "wrote {table}, {plot}: {count} point"
        words = plural(start + ", {lost} infeasible", start + "s, {lost} infeasible")
        assert [tr(words, count=count).split(": ")[1].split(",")[0] for count in (21, 5)] == ["21 точка", "5 точек"]
    years = [Amount(count * 365.25 * 86_400, "yr").render("ru").split()[1] for count in (1, 2, 5, 11, 21, 0.5, 21.5)]
    assert years == ["год", "года", "лет", "лет", "год", "года", "года"]
    assert Amount(370 * 86_400, "yr", 2).render("ru") == "1,0\xa0года"


def test_a_users_own_russian_wins():
    assert Text("Flow", "Приток").render("ru") == "Приток" and Text("No such words").render("ru") == "No such words"


def test_errors_and_help_follow_the_flag_or_the_file(cli, tmp_path, capsys):
    assert "может быть, «head»" in cli("solve", THREE_WELLS, "--lang", "ru", "--set", "inputs.outlet.haed=1 m")[2]
    assert "ни один насос" in cli("--lang=ru", "solve", THREE_WELLS, "--set", "inputs.outlet.head=400 m")[2]
    file = tmp_path / "mine.yaml"
    file.write_text("language: ru\nstudy: [well-field\n", "utf-8")
    (tmp_path / "bare.yaml").write_text("language: ru\nstudy: well-field\ninputs: {}\n", "utf-8")
    assert "title: не задано" in cli("solve", tmp_path / "bare.yaml")[2]
    assert (
        "ошибка в записи YAML" in cli("solve", file)[2] and "is not valid YAML" in cli("solve", file, "--lang", "en")[2]
    )
    assert "В EPANET нет скважин" in cli("export", DESIGNS / "well-field.yaml", tmp_path / "a.inp", "--lang", "ru")[1]
    with pytest.raises(SystemExit):
        cli("run", "--lang", "ru", "--help")
    assert "показать эту справку" in capsys.readouterr().out
    assert "did you mean" in cli("solve", THREE_WELLS, "--set", "inputs.outlet.haed=1 m")[2]


def test_a_russian_copy_has_no_english_left_to_read(cli, tmp_path):
    assert cli("copy", tmp_path, "--lang", "ru")[0] == 0
    for notebook in tmp_path.glob("notebooks/**/*.ipynb"):
        untranslated = [words for _, words in catalogue.in_notebook(notebook) if not CYRILLIC.search(words)]
        assert [words for words in untranslated if not re.fullmatch(SYMBOL_OR_COMMAND, words)] == []
        for cell in json.loads(notebook.read_bytes())["cells"]:
            assert cell["cell_type"] != "code" or ast.parse("".join(cell["source"])).body
    assert "Водозабор подаёт" in cli("solve", tmp_path / "params" / "designs" / "well-field.yaml")[1]
