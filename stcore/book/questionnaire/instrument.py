"""The questions and their answer labels in three languages, from which the codebook is made.

The paper names the topics and prints no questions, so the wording is ours.
"""

from collections.abc import Iterator, Sequence

import pandas as pd

from stcore.core.study import HORIZONS

LANGUAGES = ("english", "italian", "spanish")
COLUMNS = ["variable", "block", "entry", "kind", "lowest", "highest", "code", *LANGUAGES]

#: Below, one text holds all three languages, as "English | Italian | Spanish".
_UNITS = {
    "d": ("days | giorni | días", "days | giorni | días"),
    "m": ("month | mese | mes", "months | mesi | meses"),
    "y": ("year | anno | año", "years | anni | años"),
}
_WINDOWS = {
    "day": "yesterday | la giornata di ieri | el día de ayer",
    "week": "the last week | l'ultima settimana | la última semana",
    "month": "the last month | l'ultimo mese | el último mes",
    "year": "the last year | l'ultimo anno | el último año",
    "life": "your life so far | la tua vita finora | tu vida hasta ahora",
}
_SPEEDS = [
    "Very slowly | Molto lentamente | Muy despacio",
    "Slowly | Lentamente | Despacio",
    "Rather slowly | Piuttosto lentamente | Más bien despacio",
    "Neither slowly nor quickly | Né lentamente né velocemente | Ni despacio ni deprisa",
    "Rather quickly | Piuttosto velocemente | Más bien deprisa",
    "Quickly | Velocemente | Deprisa",
    "Very quickly | Molto velocemente | Muy deprisa",
]
_LEVELS = [
    "Not at all | Per niente | Nada",
    "A little | Poco | Poco",
    "Moderately | Abbastanza | Bastante",
    "A lot | Molto | Mucho",
    "Extremely | Moltissimo | Muchísimo",
]
_YES_NO = [("Yes", "Yes | Sì | Sí"), ("No", "No | No | No")]
_HOW_OFTEN = [
    ("Never", "Never | Mai | Nunca"),
    ("Occasionally", "Occasionally | Ogni tanto | De vez en cuando"),
    ("Weekly", "Every week | Ogni settimana | Cada semana"),
    ("Daily", "Every day | Ogni giorno | Cada día"),
]
_DO_NOT_KNOW = (0, "I do not know | Non lo so | No lo sé")

Row = tuple[object, ...]


def _split(text: str) -> list[str]:
    return text.split(" | ")


def _fill(template: str, parts: str) -> str:
    pairs = zip(_split(template), _split(parts), strict=True)
    return " | ".join(sentence.format(part) for sentence, part in pairs)


def _number(name: str, block: str, question: str, lowest: int, highest: int) -> Iterator[Row]:
    yield (name, block, "question", "number", str(lowest), str(highest), "", *_split(question))


def _choice(
    name: str, block: str, question: str, options: Sequence[tuple[str | int, str]]
) -> Iterator[Row]:
    kind = "score" if isinstance(options[0][0], int) else "category"
    yield (name, block, "question", kind, "", "", "", *_split(question))
    for code, label in options:
        yield (name, block, "answer", kind, "", "", str(code), *_split(label))


def _scale(labels: Sequence[str]) -> list[tuple[int, str]]:
    return list(enumerate(labels, start=1))


def _delay(suffix: str) -> str:
    count = int(suffix[:-1])
    return " | ".join(f"{count} {unit}" for unit in _split(_UNITS[suffix[-1]][count > 1]))


def _time() -> Iterator[Row]:
    equivalence = (
        "How many euros today are worth the same to you as 100 euros in {}?"
        " | Quanti euro oggi valgono per te quanto 100 euro tra {}?"
        " | ¿Cuántos euros hoy valen para ti lo mismo que 100 euros dentro de {}?"
    )
    distance = (
        "From now (0) to the far future (100), where do you place {} from today?"
        " | Da adesso (0) al futuro lontano (100), dove collochi {} da oggi?"
        " | De ahora (0) al futuro lejano (100), ¿dónde sitúas {} a partir de hoy?"
    )
    speed = (
        "How fast did it pass: {}? | A che velocità è trascorso questo periodo: {}?"
        " | ¿A qué velocidad ha pasado este periodo: {}?"
    )
    for suffix in HORIZONS:
        yield from _number(
            f"eq_{suffix}", "equivalence", _fill(equivalence, _delay(suffix)), 0, 100
        )
    for suffix in HORIZONS:
        yield from _number(f"stp_{suffix}", "stp", _fill(distance, _delay(suffix)), 0, 100)
    for window, words in _WINDOWS.items():
        yield from _choice(f"tss_{window}", "tss", _fill(speed, words), _scale(_SPEEDS))


def _demographics() -> Iterator[Row]:
    block = "demographics"
    yield from _number("age", block, "Age in years | Età in anni | Edad en años", 18, 120)
    genders = [("Female", "Woman | Donna | Mujer"), ("Male", "Man | Uomo | Hombre")]
    yield from _choice("gender", block, "Gender | Genere | Género", genders)
    degrees = [
        ("Upper secondary", "Secondary school diploma | Diploma di maturità | Bachillerato"),
        ("Bachelor", "Bachelor's degree | Laurea triennale | Grado"),
        ("Master", "Master's degree | Laurea magistrale | Máster"),
        ("PhD", "Doctorate | Dottorato di ricerca | Doctorado"),
        ("Other or lower", "Lower secondary school | Licenza media | ESO"),
        ("Other or lower", "Other | Altro | Otro"),
    ]
    question = "Highest qualification | Titolo di studio | Nivel de estudios"
    yield from _choice("education", block, question, degrees)
    jobs = [
        ("Full-time", "Employed full-time | Dipendente a tempo pieno | Empleo a jornada completa"),
        ("Part-time", "Employed part-time | Dipendente part-time | Empleo a tiempo parcial"),
        ("Student", "Student | Studente/ssa | Estudiante"),
        ("Self-employed", "Self-employed | Lavoro autonomo | Autónomo/a"),
        ("Other or retired", "Retired | In pensione | Jubilado/a"),
        ("Other or retired", "Looking for work | In cerca di lavoro | En busca de empleo"),
        ("Other or retired", "Other | Altro | Otro"),
    ]
    yield from _choice("employment", block, "Occupation | Occupazione | Situación laboral", jobs)
    incomes = [
        ("Under 10k", "Under €10,000 | Meno di 10.000 € | Menos de 10.000 €"),
        ("10k to 20k", "€10,000 to €20,000 | Da 10.000 a 20.000 € | De 10.000 a 20.000 €"),
        ("20k to 40k", "€20,001 to €40,000 | Da 20.001 a 40.000 € | De 20.001 a 40.000 €"),
        ("40k to 60k", "€40,001 to €60,000 | Da 40.001 a 60.000 € | De 40.001 a 60.000 €"),
        ("Over 60k", "Over €60,000 | Oltre 60.000 € | Más de 60.000 €"),
        ("Prefer not to say", "Prefer not to say | Preferisco non dirlo | Prefiero no decirlo"),
    ]
    yield from _choice("income", block, "Yearly income | Reddito annuo | Ingresos anuales", incomes)


def _literacy() -> Iterator[Row]:
    yield from _choice(
        "literacy_interest",
        "literacy",
        "200 euros earn 5% a year, and the interest is reinvested. What is there after two years?"
        " | 200 euro rendono il 5% annuo e gli interessi sono reinvestiti. Quanto c'è dopo due"
        " anni? | 200 euros rinden un 5% anual y los intereses se reinvierten. ¿Cuánto hay a los"
        " dos años?",
        [
            (1, "More than 220 euros | Più di 220 euro | Más de 220 euros"),
            (0, "Exactly 220 euros | Esattamente 220 euro | Exactamente 220 euros"),
            _DO_NOT_KNOW,
        ],
    )
    yield from _choice(
        "literacy_inflation",
        "literacy",
        "Prices rise by 4% and your savings by 2%. What can your savings buy?"
        " | I prezzi salgono del 4% e i tuoi risparmi del 2%. Che cosa puoi comprare?"
        " | Los precios suben un 4% y tus ahorros un 2%. ¿Qué puedes comprar?",
        [
            (1, "Less than before | Meno di prima | Menos que antes"),
            (0, "More than before | Più di prima | Más que antes"),
            _DO_NOT_KNOW,
        ],
    )
    yield from _choice(
        "literacy_risk",
        "literacy",
        "Which investment is usually less risky? | Quale investimento è di solito meno rischioso?"
        " | ¿Qué inversión suele tener menos riesgo?",
        [
            (1, "Shares in many firms | Azioni di molte imprese | Acciones de muchas empresas"),
            (0, "Shares in one firm | Azioni di una sola impresa | Acciones de una sola empresa"),
            _DO_NOT_KNOW,
        ],
    )


def _lifestyle() -> Iterator[Row]:
    block = "lifestyle"
    health = [
        "Very poor | Pessima | Muy mala",
        "Poor | Scarsa | Mala",
        "Fair | Discreta | Regular",
        "Good | Buona | Buena",
        "Very good | Ottima | Muy buena",
    ]
    question = "How is your health? | Com'è la tua salute? | ¿Cómo es tu salud?"
    yield from _choice("health", block, question, _scale(health))
    question = "Hours of sleep a night | Ore di sonno per notte | Horas de sueño por noche"
    yield from _number("sleep", block, question, 0, 24)
    facts = {
        "chronic_physical": "Do you have a chronic physical condition?"
        " | Hai una malattia fisica cronica? | ¿Tienes una enfermedad física crónica?",
        "chronic_psychological": "Do you have a chronic psychological condition?"
        " | Hai un disturbo psicologico cronico? | ¿Tienes un trastorno psicológico crónico?",
        "supplements": "Do you take supplements? | Assumi integratori? | ¿Tomas suplementos?",
    }
    for name, question in facts.items():
        yield from _choice(name, block, question, _YES_NO)
    habits = {
        "physical_activity": "exercise | fai attività fisica | haces ejercicio",
        "caffeine": "have caffeine | assumi caffeina | tomas cafeína",
        "alcohol": "drink alcohol | bevi alcolici | bebes alcohol",
        "tobacco": "smoke | fumi | fumas",
        "gambling": "gamble | giochi d'azzardo | apuestas",
    }
    template = "How often do you {}? | Quanto spesso {}? | ¿Con qué frecuencia {}?"
    for name, words in habits.items():
        yield from _choice(name, block, _fill(template, words), _HOW_OFTEN)
    outlooks = {
        "future_orientation": "How much do you plan for the future?"
        " | Quanto pianifichi il futuro? | ¿Cuánto planificas el futuro?",
        "present_focus": "How much do you live for the present?"
        " | Quanto vivi per il presente? | ¿Cuánto vives para el presente?",
        "stress": "How much stress do you feel? | Quanto stress senti? | ¿Cuánto estrés sientes?",
    }
    for name, question in outlooks.items():
        yield from _choice(name, block, question, _scale(_LEVELS))


def make_codebook() -> pd.DataFrame:
    """One row for each question, followed by one for each of its answer labels; all text.

    >>> make_codebook().query("variable == 'gender'")[["entry", "code", "italian"]].values.tolist()
    [['question', '', 'Genere'], ['answer', 'Female', 'Donna'], ['answer', 'Male', 'Uomo']]
    """
    source = [("simulated", "Simulated | Simulato | Simulado")]
    rows = [
        ("id", "record", "question", "text", "", "", "", "Response", "Risposta", "Respuesta"),
        *_choice("source", "record", "Data source | Origine dei dati | Origen de datos", source),
        *_time(),
        *_demographics(),
        *_literacy(),
        *_lifestyle(),
    ]
    return pd.DataFrame(rows, columns=COLUMNS)
