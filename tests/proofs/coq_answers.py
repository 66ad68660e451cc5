"""Putting many certificates to Coq in one run, and reading what it prints."""

import re
from fractions import Fraction

from exactloc_check import Invalid

TINY = Fraction(1, 10**100)
AXIOMS_OF_THE_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
AXIOMS_OF_POWERS = AXIOMS_OF_THE_REALS | {
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
}


def assumptions(output):
    """Every line of `Print Assumptions` that is not indented names one, or heads the list."""
    heads = ("Axioms:", "Closed under the global context")
    return {
        line.split()[0] for line in output.splitlines() if line[:1].strip() and line not in heads
    }


def in_modules(scripts):
    return "".join(f"Module Case{k}.\n{text}\nEnd Case{k}.\n" for k, text in enumerate(scripts))


def verdicts(ask_coq, questions, library):
    """For each pair of definitions and a term of type `list bool`, the term's value."""
    script = in_modules(f"{data}\nEval vm_compute in {term}." for data, term in questions)
    answers = re.findall(r"= \[(.*?)\]", ask_coq(script, library), flags=re.S)
    assert len(answers) == len(questions)
    return [[word.strip() == "true" for word in answer.split(";")] for answer in answers]


def agreement(ask_coq, claims, check, question):
    """For each claim, the first condition that fails in Python, after Coq has found it failing too.

    `question` gives a claim's definitions, its verdicts as a term, and the name of each verdict.
    A claim of the wrong shape may fail under any name in Coq.
    """
    expected = [failing_condition(check, claim) for claim in claims]
    questions = list(map(question, claims))
    answers = verdicts(ask_coq, [asked[:2] for asked in questions], "General")
    for condition, (data, _, names), answer in zip(expected, questions, answers, strict=True):
        failed = [name for name, ok in zip(names, answer, strict=False) if not ok]
        assert bool(failed) == bool(condition), (condition, failed, data)
        assert condition in (None, "form", *failed), (condition, failed, data)
    return expected


def part_three(proof):
    """The data and the theorem of an exported file, without any `Print Assumptions`."""
    return re.sub(r"Print Assumptions .*", "", proof.rpartition("Local Open Scope Q_scope.")[2])


def failing_condition(check, *arguments):
    try:
        check(*arguments)
    except Invalid as error:
        return error.condition
    return None


def changed(values, index, value):
    return [value if k == index else old for k, old in enumerate(values)]
