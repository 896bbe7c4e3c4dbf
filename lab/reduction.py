"""One reduction of a sheet, and the trials that find which answers to its questions would work."""

import math
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..catalogue import Catalogue, Component, compare_values, open_catalogue
from ..core import InputError, Problem, Problems, listed, quoted, significant, tr, validate
from ..core.fields import flag_name
from ..sheets import Workbook
from .experiment import Experiment
from .options import Options
from .plausibility import FAR, NEAR, Check, flow_checks, oddness, other_scales, other_signs
from .questions import BLANK, Choice, Question, choice, merged, question
from .results import Result
from .sheet.headings import Vocabulary
from .sheet.meaning import OPTION_OF, Meaning
from .sheet.readings import Readings
from .sheet.recognition import Understanding, understand
from .slips import warn_of_odd_repeats

_MOST_TRIALS = 150
_MOST_CELLS_TRIED = 20_000  # over all trials, so a large sheet gets few
_MOST_CHOICES = 6
_MOST_CAUSES = 3
_UNTRIED = 1e6  # it ranks after every choice that works
_LESS_LIKELY = 0.05  # for each place further down the list of slips
_OF_THE_WHOLE = ("impossible-coefficient", "unusual-coefficient")


class Outcome(NamedTuple):
    result: Result
    options: Options
    readings: Readings
    measured: list[Component]
    checks: list[Check]

    @property
    def is_absurd(self) -> bool:
        return any(check.is_absurd for check in self.checks)

    @property
    def miss(self) -> float:
        return max((check.miss for check in self.checks), default=0.0)


@dataclass
class Reduction:
    experiment: Experiment[Any, Any]
    workbook: Workbook
    catalogue: Catalogue | None = None

    def __post_init__(self) -> None:
        cells = max((len(sheet.rows) * sheet.width for sheet in self.workbook.worksheets), default=0)
        self._trials_left = min(_MOST_TRIALS, _MOST_CELLS_TRIED // max(cells, 1))

    def run(self, given: Mapping[str, Any]) -> Outcome:
        """A refusal comes with the choices that would work, and a doubtful answer with its likely causes."""
        try:
            outcome = self._attempt(given)
        except InputError as error:
            raise type(error)(*self._answered(given, error.problems)) from None
        if doubt := self._doubt(given, outcome):
            return outcome._replace(result=outcome.result.doubted(doubt))
        return outcome

    def understood(self, given: Mapping[str, Any]) -> Understanding:
        draft = self.experiment.partial_options(given)
        return understand(self.workbook, Vocabulary(self.experiment.all_needs(draft), draft), draft)

    def _attempt(self, given: Mapping[str, Any]) -> Outcome:
        experiment, understood = self.experiment, self.understood(given)
        meaning = Meaning(understood, given, experiment.options.model_fields)
        problems = Problems([*understood.problems, *meaning.questions])
        with problems.catching():
            options = self._checked(meaning.options | dict(given), is_asked=bool(meaning.questions))
        problems.raise_any()
        understood.warnings += meaning.warnings
        by_element = "element" in {c.key for n in experiment.all_needs(options) for w in n.ways for c in w}
        readings = Readings(understood, options, zero_row=experiment.zero_row, by_element=by_element)
        readings.require(readings.points)
        self._check_fluid(readings)
        self._check_dimensions(readings, given)
        warn_of_odd_repeats(readings)
        try:
            result: Result = experiment.reduce(readings, options)
        except InputError as error:
            raise InputError(*_of_no_drop(error.problems, readings)) from None
        except ArithmeticError:
            message = tr("These readings give no finite result. Check their units and the dimensions given.")
            raise InputError.of("implausible", self.workbook.name, message) from None
        result, measured = self._compared(result.model_copy(update={"experiment": experiment.name}), options)
        checks = [*flow_checks(result, readings), *experiment.checks(result)]
        return Outcome(result, options, readings, measured, checks)

    def _checked(self, values: dict[str, Any], *, is_asked: bool) -> Options:
        try:
            options: Options = validate(self.experiment.options, values)
            self.experiment.check(options)
        except InputError as error:
            # The answer to the sheet's own question may be what is missing.
            kept = [p for p in error.problems if not (is_asked and p.code == "missing")]
            raise InputError(*map(self._as_question, kept)) from None
        return options

    def _as_question(self, problem: Problem) -> Problem:
        field = self.experiment.options.model_fields.get(problem.where)
        if problem.code != "missing" or field is None:
            return problem
        blank = choice(tr(field.title or problem.where), **{problem.where: BLANK})
        return question(problem.code, problem.where, problem.message, blank)

    def _check_fluid(self, readings: Readings) -> None:
        fluid, fluids = readings.fluid, self.experiment.fluids
        if (fluid.gas and fluids != "any") or (fluid.name != "water" and fluids == "water"):
            message = tr("This experiment does not hold for that fluid. If water flows, give --fluid water.")
            raise InputError(
                question("wrong-fluid", "--fluid", message, choice(tr("Water flows"), fluid="water"))
            )

    def _check_dimensions(self, readings: Readings, given: Mapping[str, Any]) -> None:
        """A run's own bore outranks the option, but only some experiments can follow it."""
        for key in ("bore", "outlet_bore", "length"):
            option, unit = OPTION_OF[key]
            own = {round(p.figures[key] / unit, 9) for p in readings.points if key in p.figures}
            used = getattr(readings.options, option, None)
            if not own or all(used and math.isclose(value, used) for value in own):
                continue
            values = {"flag": flag_name(option), "values": listed([f"{value:g}" for value in sorted(own)])}
            if not self.experiment.dimensions_by_run:
                message = tr(
                    "The sheet gives {values} for {flag}, but this experiment takes one value. "
                    "Give that one, and leave out the runs that have another.",
                    **values,
                )
                choices = [choice(f"{value:g}", **{option: value}) for value in own if len(own) == 1]
                raise InputError(question("sheet-disagrees", self.workbook.name, message, *choices))
            if option in given and used not in own:
                message = tr("The sheet's own {values} is used, and not {flag}.", **values)
                readings.warn("option-not-used", flag_name(option), message)

    def _compared(self, result: Result, options: Options) -> tuple[Result, list[Component]]:
        given_id, measured = getattr(options, "component", None) or "", list(self.experiment.measured(result))
        if given_id and len(measured) > 1:
            message = tr("The sheet holds several elements, so {id} cannot name them.", id=quoted(given_id))
            raise InputError.of("invalid-value", "--component", message)
        measured = [c if c.id else c.model_copy(update={"id": given_id}) for c in measured]
        if not any(component.id for component in measured):
            return result, measured
        self.catalogue = self.catalogue or open_catalogue()
        known = self.catalogue.find([component.id for component in measured if component.id])
        pooled = {
            c.id: [value for value in c.values if value.series is None] for c in measured if c.id in known
        }
        compared = [item for id, values in pooled.items() for item in compare_values(known[id], values)]
        return result.compared(compared), measured

    def _tried(self, given: Mapping[str, Any], one: Choice) -> Outcome | InputError | None:
        """None where it cannot be tried."""
        if not one.is_complete or self._trials_left <= 0:
            return None
        self._trials_left -= 1
        try:
            return self._attempt(merged(given, one.options))
        except InputError as error:
            return error

    def _answered(self, given: Mapping[str, Any], problems: tuple[Problem, ...]) -> Iterator[Problem]:
        """The first question's choices become whole answers, which settle the later questions too."""
        if not (first := _first_question(problems)):
            yield from problems
            return
        waiting, ranked = deque([(one, problems) for one in first.choices]), []
        while waiting:
            one, before = waiting.popleft()
            outcome = self._tried(given, one)
            if isinstance(outcome, Outcome):
                ranked.append((math.inf if outcome.is_absurd else oddness(outcome.checks), one))
            elif outcome is None:
                ranked.append((_UNTRIED, _with_blanks(one, before)))
            elif (further := _first_question(outcome.problems)) and further != _first_question(before):
                waiting += [(_joined(one, more), outcome.problems) for more in further.choices]
        ranked.sort(key=lambda pair: round(pair[0], 1))
        choices = (
            [one for rank, one in ranked if rank < math.inf] or [one for _, one in ranked] or first.choices
        )
        for problem in problems:
            if problem is first:
                yield first.model_copy(update={"choices": choices[:_MOST_CHOICES]})
            else:
                yield problem.plain() if isinstance(problem, Question) else problem

    def _doubt(self, given: Mapping[str, Any], outcome: Outcome) -> Question | None:
        if not outcome.is_absurd and outcome.miss <= NEAR:
            return None
        others = list(other_signs(outcome.readings))
        if outcome.is_absurd or outcome.miss > FAR:
            others += other_scales(outcome.readings, takes_gas=self.experiment.fluids == "any")
        causes = []
        for place, one in enumerate(others):
            other = self._tried(given, one)
            if not isinstance(other, Outcome) or other.is_absurd:
                continue
            if outcome.is_absurd or other.miss <= min(FAR, outcome.miss / 3):
                causes.append((oddness(other.checks) + _LESS_LIKELY * place, one, other))
        if not (causes or outcome.is_absurd):
            return None
        causes.sort(key=lambda cause: cause[0])
        return self._worded(outcome, [(one, other) for _, one, other in causes[:_MOST_CAUSES]])

    def _worded(self, outcome: Outcome, causes: list[tuple[Choice, Outcome]]) -> Question:
        odd = [check for check in outcome.checks if check.is_absurd] or [
            max(outcome.checks, key=lambda c: c.miss)
        ]
        sentences = [check.in_words() for check in odd[:2]]
        if causes:
            likeliest, other = causes[0]
            then = next((check for check in other.checks if check.name == odd[0].name), odd[0])
            figure = f"{then.name} = {significant(then.value)} {then.unit}".strip()
            sentences.append(
                tr("Likely cause: {cause}, which gives {figure}.", cause=likeliest.label, figure=figure)
            )
            sentences.append(tr("If so, add {flags} to the command.", flags=likeliest.flags))
        if outcome.is_absurd:  # a wrong bore can pass for a wrong unit
            sentences.append(tr("Check the units, the dimensions, the fluid and which column is which."))
        # It takes the place of what the experiment itself said of the whole answer.
        said = (
            w for w in outcome.result.warnings if w.code in _OF_THE_WHOLE and "--exclude" not in w.message
        )
        own = next(said, Problem(code="implausible-result", where=self.workbook.name, message=""))
        return question(own.code, own.where, " ".join(sentences), *(one for one, _ in causes))


def _of_no_drop(problems: tuple[Problem, ...], readings: Readings) -> tuple[Problem, ...]:
    """Where no point is left because the pressure rises at each, the sign is the likely cause."""
    signs = list(other_signs(readings))
    if (
        problems[0].code != "too-few-points"
        or not signs
        or all(p.code not in _OF_THE_WHOLE for p in problems)
    ):
        return problems
    message = tr(
        "The pressure falls at no point. If the sign is the other way round, add {flags} to the command.",
        flags=signs[0].flags,
    )
    return question(problems[0].code, problems[0].where, message, *signs), *problems[1:]


def _first_question(problems: tuple[Problem, ...]) -> Question | None:
    questions = [problem for problem in problems if isinstance(problem, Question) and problem.choices]
    return next((q for q in questions if q.choices[0].is_complete), next(iter(questions), None))


def _joined(one: Choice, other: Choice) -> Choice:
    return Choice(label=f"{one.label}; {other.label}", options=merged(one.options, other.options))


def _with_blanks(one: Choice, problems: tuple[Problem, ...]) -> Choice:
    """With a place for every other option that is missing."""
    for problem in (p for p in problems if isinstance(p, Question) and p.code == "missing"):
        if not problem.choices[0].options.keys() & one.options.keys():
            one = _joined(one, problem.choices[0])
    return one
