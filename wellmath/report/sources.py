"""The paper behind each study."""

from wellmath.text import Text


def _cited(en: str, ru: str, doi: str) -> Text:
    link = f" [doi:{doi}](https://doi.org/{doi})"
    return Text(en + link, ru + link)


SOURCES = {
    "energy-audit": Text(
        "a paper on saving energy at groundwater intakes by regenerating wells and replacing pipes. "
        "Its title, authors and year are missing from the text that we have.",
        "статья об энергосбережении на водозаборах подземных вод при регенерации скважин и замене труб. "
        "Название, авторы и год в доступном нам тексте отсутствуют.",
    ),
    "two-column-wells": _cited(
        "Ivashechkin V. V., Medvedeva J. A. (2022). *Energetika* 65 (5), 451–462.",
        "Ивашечкин В. В., Медведева Ю. А. (2022). *Энергетика*, т. 65, № 5, с. 451–462.",
        "10.21122/1029-7448-2022-65-5-451-462",
    ),
    "well-field": _cited(
        "Veremenyuk V. V., Ivashechkin V. V., Krytskaya V. I. (2023). *Energetika* 66 (3), 289–300.",
        "Веременюк В. В., Ивашечкин В. В., Крицкая В. И. (2023). *Энергетика*, т. 66, № 3, с. 289–300.",
        "10.21122/1029-7448-2023-66-3-289-300",
    ),
    "reagent-circulation": _cited(
        "Artemchik A. A., Ivashechkin V. V., Zhytko A. V. (2026). *Science and Technique* 25 (2), 141–153.",
        "Артёмчик А. А., Ивашечкин В. В., Житко А. В. (2026). *Наука и техника*, т. 25, № 2, с. 141–153.",
        "10.21122/2227-1031-2026-25-2-141-153",
    ),
    "sand-removal": _cited(
        "Medvedeva J. A., Ivashechkin V. V., Satsuta E. S. (2022). *Science and Technique* 21 (4), 281–289.",
        "Медведева Ю. А., Ивашечкин В. В., Сацута Е. С. (2022). *Наука и техника*, т. 21, № 4, с. 281–289.",
        "10.21122/2227-1031-2022-21-4-281-289",
    ),
}
