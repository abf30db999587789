"""What the headings of a class list mean."""

from __future__ import annotations

import re

from geoprimer._names import key

_NUMBER = "(id|number|num|no|nr|nummer|code)"
_HEADINGS = {  # as `key` spells them
    "name": "(students?|full|display|participant)?names?|student|participant|vollstandigername|naam"
    "|(nom|nombre|nome)(complet|completo)?",
    "first": "(student)?(first|given|fore)(names?)?|vorname|prenom|voornaam",
    "last": "(student)?(last|family|sur)(names?)?|nachname|familienname|nomdefamille|(primer)?apellidos?|cognome"
    "|sobrenome|achternaam",
    # What tells students apart, the best first. A plain "No." counts the rows, and changes when they are sorted.
    "number": f"(student|studenten|matriculation|matric|matrikel|matr|mtk|registration|roll|sisuser){_NUMBER}+"
    "|id(number|nummer)|matricul[ae]|matricola|(n|no|numero)(deid|didentification|d?etudiant)",
    "id": "id|identifier|orgdefinedid|dni",
    "login": "(user|login|net|sislogin)(name|id)|login|benutzername",
    "email": "(student)?e?mail(address|adresse|adres)?|(adressede)?courriel|(direccionde)?correo(electronico)?",
}
IDENTIFIERS = list(_HEADINGS)[3:]


def meaning(heading: str) -> str:
    """One of the keys above, or nothing. A remark in brackets counts, since it may say whose address this is."""
    text = re.sub(r"[(\[]\s*(required|optional|student|s)\s*[)\]]", "", heading, flags=re.IGNORECASE)
    spelt = key(re.sub(r"#\s*$", "no", text))
    return next((meaning for meaning, pattern in _HEADINGS.items() if re.fullmatch(pattern, spelt)), "")


def known(cells: list[str]) -> int:
    """How many kinds of heading a row has. A row with an address in it is a title or a student, and has none."""
    return 0 if any("@" in cell for cell in cells) else len(set(map(meaning, cells[:200])) - {""})
