"""Words that hint at a role. They settle only what structure leaves open."""

import re

# In lower case and without punctuation.
_ROLES = {
    "group": "group groups grp condition cond treatment arm factor category gruppe groupe grupo",
    "value": "score scores value values outcome response dv y wert valeur valor",
    "id": "id subject subjectid participant participantid case index row no nr obs",
    # Taken for an id only where the cells agree.
    "unit": "rep replicate replication repeat run block plot trial sample animal mouse rat "
    "plant patient person student name number wiederholung proband répétition sujet sujeto 番号",
    "control": "control ctrl placebo vehicle kontrolle témoin testigo 対照",
    "n": "n size count samplesize anzahl effectif",
    "frequency": "freq frequency counts cases häufigkeit fréquence frecuencia 度数 人数",
    "mean": "mean m average avg mittelwert mw moyenne media média gemiddelde 平均 平均値",
    "sd": "sd s std stdev stddev standarddeviation stddeviation standardabweichung écarttype "
    "desviaciónestándar desviacióntípica 標準偏差",
    "variance": "var variance varianz varianza",
    "sem": "sem se stderr stderror standarderror stderrorofmean standarderrorofthemean semean "
    "standardfehler erreurtype errorestándar 標準誤差",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_TOTALS = "total grandtotal sum mean average count gesamt summe mittelwert moyenne 合計 平均"
_VARIABLES = (
    "dose dosis dosage conc concentration konzentration time zeit temps tiempo year jahr année año "
    "age alter âge edad temperature height weight length yield ertrag rendement 用量 濃度 時間 年齢"
)
_UNITS = "mg g kg ml l mm cm m km ms s sec min h hz kcal mmhg years days points units"
_TYPES = (
    "text string character chr factor fct numeric number num double dbl integer int float nominal "
    "ordinal scale"
)


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def role(name: str) -> str | None:
    return _ROLE_OF.get(_bare(name))


def is_total(label: str) -> bool:
    return _bare(label) in _TOTALS.split()


def is_statistic(label: str) -> bool:
    return is_total(label) or role(label) in ("n", "mean", "sd", "variance", "sem")


def is_variable(name: str) -> bool:
    return _bare(name) in _VARIABLES.split()


def is_measure(cell: str) -> bool:
    is_symbol = re.fullmatch(r"%|°.|[µμ]\w|[a-zµμ]{1,4}/[a-zA-Z]{1,3}", cell)
    return bool(is_symbol) or cell.lower() in _UNITS.split()


def without_unit(name: str) -> str:
    found = re.fullmatch(r"(.+?)\s*[(\[](.+)[)\]]", name)
    return found[1] if found and is_measure(found[2]) else name


def is_unit(cell: str) -> bool:
    """Or a type, or Qualtrics's {"ImportId": …}."""
    is_bracketed = re.fullmatch(r"[(\[{<].*[)\]}>]|%", cell)
    return bool(is_bracketed) or (
        len(cell) > 1 and (is_measure(cell) or cell.lower() in _TYPES.split())
    )


def is_filter(name: str) -> bool:
    """SPSS's Select Cases leaves this variable, which R renames."""
    return name.casefold() in ("filter_$", "filter_.")
