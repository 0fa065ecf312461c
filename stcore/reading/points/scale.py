"""Turn answers into proportions of the later amount, or say why that cannot be done."""

from collections.abc import Sequence

import numpy as np

from stcore.core.arrays import Floats, Mask
from stcore.errors import InputError
from stcore.reading.advice import Remedy, UnknownScale
from stcore.reading.notes import Notes
from stcore.reading.options import Options
from stcore.reading.points.evidence import decoded, stated_amounts
from stcore.reading.points.layouts import Layout
from stcore.reading.points.validation import flag_amounts, flag_scale, flag_strays, like_codes
from stcore.reading.tables.indexing import Rows
from stcore.reading.tables.table import Column, Table, parse_column, read_numbers, shared_mark
from stcore.reading.tables.words import as_text, counted, fold, listing, quote

SLIPS = 0.2  # The share of answers that may lie off a scale without putting the scale in doubt.
_AMOUNT_NAMES = ("amount", "lateramount", "delayedamount", "largerlater", "ll", "llamount",
                 "magnitude", "reward", "importo", "cantidad", "monto")  # fmt: skip


def read_answers(table: Table, columns: Sequence[Column], options: Options, notes: Notes) -> Floats:
    """The answers as numbers, shape (rows, columns)."""
    given = [options.amount or 0, *options.numbered("amounts").values()]
    stated = [amount for column in columns for amount in stated_amounts(column)]
    expected = max(map(abs, given)) or max(stated, default=0)
    small = expected < 1000 and not (options.amount_column or options.reverse)
    decimal = options.decimal or shared_mark(columns, small=small, amount=expected)
    if decimal == ",":
        notes.append("The decimal mark is a comma.")
    notes.decimal = decimal
    return read_numbers(table, decoded(table, columns, options, notes), decimal, (), notes)


def _stated(columns: Sequence[Column], sizes: Floats) -> tuple[Floats, str] | None:
    """The sum that each question states, if they leave no doubt."""
    each = list(map(stated_amounts, columns))
    sums = sorted(frozenset().union(*each))
    if not sums:
        return None
    if len(sums) > 1 and {len(one) for one in each} != {1}:
        raise UnknownScale(
            f"The questions mention several amounts ({listing(list(map(as_text, sums)))}). Give "
            "the later one with --amount, or that of each question with --amounts."
        )
    if sizes.size and np.quantile(sizes, 0.9) <= sums[0] / 10:
        raise UnknownScale(
            f"The questions state {as_text(sums[0])}, but the answers are far smaller. "
            "Say what they are out of with --amount; percentages are out of 100."
        )
    if len(sums) > 1:
        return np.array(list(map(min, each))), "amounts, each against the sum in its question"
    return np.array(sums), f"amounts, against the {as_text(sums[0])} that the questions state"


def _assume_amount(
    table: Table, columns: Sequence[Column], numbers: Floats, options: Options, *, long: bool
) -> tuple[Floats, str]:
    """The amount and the reason for it, where the answers leave no real doubt."""
    sizes = np.abs(numbers[np.isfinite(numbers) & (numbers != 0)])
    if np.sum(numbers < 0) > sizes.size / 2:
        remedies = []
        try:
            amounts = _assume_amount(table, columns, -numbers, options, long=long)[0]
            losses = "If they are losses, and the later loss is that large, give"
            remedies = [Remedy(losses, {"amount": -float(amounts[0])})] if len(amounts) == 1 else []
        except UnknownScale as unknown:
            remedies = [remedy for remedy in unknown.remedies if "amount_column" in remedy.options]
        raise UnknownScale(
            "The answers are negative.",
            remedies,
            "A loss needs its amount with a minus sign, and a code for no answer needs --missing.",
        )
    if not options.reverse and (not sizes.size or np.mean(sizes > 1.5) <= SLIPS):
        return np.ones(1), "proportions of the later amount"
    if codes := like_codes(numbers):
        sums = frozenset().union(*map(stated_amounts, columns))
        if not sums or 3 * sizes.max() <= min(sums):
            raise UnknownScale(
                codes
                + (" If they are amounts, give the later one with --amount." if not sums else "")
            )
    if stated := _stated(columns, sizes):
        return stated
    if options.reverse:
        raise UnknownScale("--reverse needs the fixed amount now. Give it with --amount.")
    for column in table.called(_AMOUNT_NAMES):
        if column not in columns and column.numeric and set(column.distinct) - {"100", 100, ""}:
            raise UnknownScale(
                f"{quote(column.name)} may hold the later amount.",
                [Remedy("If it does, give", {"amount_column": column.name})],
                "Otherwise give the later amount with --amount.",
            )
    top = float(np.quantile(sizes, 0.9))
    by_convention = all(fold(column.name).startswith("eq") for column in columns)
    if long or np.mean(sizes > 100) > SLIPS or top <= (20 if by_convention else 50):
        raise UnknownScale(
            f"The answers are not proportions (a tenth of them reach {top:g}), and the input does "
            "not say what they are out of. Give your questions' later amount with --amount. If "
            "the answers are later amounts that match a fixed amount now, give that and --reverse."
        )
    return np.full(1, 100.0), "amounts out of 100 (assumed; --amount gives another)"


def _row_amounts(table: Table, column: Column, decimal: str | None, numbers: Floats) -> Floats:
    amounts = parse_column(column, decimal or shared_mark([column], small=False))[0]
    amounts[amounts == 0] = np.nan
    lacking = np.isnan(amounts) & np.isfinite(numbers).any(axis=1)
    if lacking.any():
        raise InputError(
            f"--amount-column: {table.place(column, lacking.argmax())} holds "
            f"{quote(column.cell(lacking.argmax()))}. Give every row an amount other than 0."
        )
    return amounts[:, None]


def _listed_amounts(layout: Layout, rows: Rows, options: Options) -> Floats:
    """``--amounts``: by condition, by column name, or in the order of the columns or delays."""
    amounts = {fold(name): amount for name, amount in options.numbered("amounts").items()}
    if "=" not in options.amounts[0]:
        delays = np.unique(layout.days[np.isfinite(layout.days)])
        count, what = (len(delays), "delays") if layout.delay else (len(layout.columns), "columns")
        if len(amounts) != count:
            raise InputError(
                f"--amounts lists {len(amounts)} amounts for {count} {what} of answers. Give one "
                "for each in order, or one for each condition as NAME=AMOUNT."
            )
        listed = np.array([*amounts.values(), np.nan])
        return listed[np.searchsorted(delays, layout.days)] if layout.delay else listed[:-1]
    for _, column in rows.conditions.items():
        if set(map(fold, column.cat.categories)) == set(amounts):
            return np.array([amounts[fold(level)] for level in column])[rows.of_cell]
    if {fold(column.name) for column in layout.columns} == set(amounts):
        return np.array([amounts[fold(column.name)] for column in layout.columns])
    names = [name for _, one in rows.conditions.items() for name in one.cat.categories]
    names = names or [column.name for column in layout.columns]
    raise InputError(
        f"--amounts needs NAME=AMOUNT for each of {listing(list(map(quote, names)), 12)}."
    )


def _check_range(values: Floats, where: str, options: Options) -> None:
    """Refuse a scale under which most answers would be impossible."""
    half = np.sum(np.isfinite(values) & (values != 0)) / 2
    flag = "--amounts" if where or options.amounts else "--amount"
    if np.sum(values < 0) > half:
        raise UnknownScale(
            f"Most answers{where} and the amount have opposite signs. Give {flag} the sign of the "
            "answers: a minus if losses are written as negative numbers, and none if they are not."
        )
    if np.sum(values > 1) > max(np.sum(values < 1), SLIPS * np.isfinite(values).sum()):
        raise UnknownScale(
            f"The answers{where} tend to lie below the amount now. Check {flag}, or leave out "
            "--reverse."
            if options.reverse
            else f"The answers{where} tend to exceed the later amount. Give the right {flag} or, "
            "if they are later amounts that match a fixed amount now, give that and --reverse."
        )


def _amounts(
    table: Table, layout: Layout, rows: Rows, plain: Floats, options: Options, notes: Notes
) -> tuple[Floats, str]:
    """Each cell's later amount, and where that comes from."""
    if options.amount_column:
        column = table.column(options.amount_column, "--amount-column")
        amounts = _row_amounts(table, column, notes.decimal, plain)
        return amounts, f"amounts, against each row's {quote(column.name)}"
    if options.amounts:
        return _listed_amounts(layout, rows, options), "amounts, against those of --amounts"
    if options.amount:
        return np.array(options.amount), f"amounts, against {as_text(options.amount)}"
    amounts, reasons = np.ones(plain.shape), dict[str, str]()
    for where, cells in rows.by_condition():  # each may be on a scale of its own
        own = np.asarray(cells.any(axis=0))
        columns = [column for column, is_own in zip(layout.columns, own, strict=True) if is_own]
        numbers, each = np.where(cells, plain, np.nan)[:, own], np.ones(len(own))
        try:
            each[own], reason = _assume_amount(
                table, columns, numbers, options, long=bool(layout.delay)
            )
        except UnknownScale as unknown:
            if not where:
                raise
            more = f"That is{where}; --amounts NAME=AMOUNT,... gives each condition its own."
            raise UnknownScale(
                str(unknown), unknown.remedies, f"{unknown.otherwise} {more}".strip()
            ) from None
        amounts = np.where(cells, each, amounts)
        reasons[reason] = reasons.get(reason, "") + where
    if np.ptp(amounts) == 0:
        notes.assumed["amount"] = float(amounts.flat[0])
    elif not layout.delay and np.ptp(amounts, axis=0).max() == 0:
        notes.assumed["amounts"] = amounts[0].tolist()
    return amounts, "; ".join(
        reason + (where if len(reasons) > 1 else "") for reason, where in reasons.items()
    )


def _in_percent(column: Column) -> Mask:
    return column.each(lambda cell: "%" in str(column.value_labels.get(cell, cell)), bool)


def proportions(
    table: Table, layout: Layout, rows: Rows, numbers: Floats, options: Options, notes: Notes
) -> Floats:
    """Amount now over amount later, shape (rows, columns)."""
    if not np.isfinite(numbers).any():
        raise InputError("The answer columns hold no numbers. Check the export and the options.")
    percent = np.column_stack(list(map(_in_percent, layout.columns))) & np.isfinite(numbers)
    plain = np.where(percent, np.nan, numbers)
    amount, scale = _amounts(table, layout, rows, plain, options, notes)
    amount = np.broadcast_to(amount, numbers.shape)
    if percent.any():
        all_percent = np.isnan(plain).all()
        scale = "percentages" if all_percent else f"{scale}, or percentages where marked %"
    notes.append(f"The answers are {scale}.")
    with np.errstate(all="ignore"):
        shares = np.where(amount < 0, np.abs(numbers), numbers)
        if options.reverse:
            values = np.where(percent, 1 / shares, amount / numbers)
            notes.append("The question is reversed: a value is the amount now over the answer.")
        else:
            values = np.where(percent, shares, numbers / amount)
        rounded = values.round(12)  # Taken only where it undoes the division's last-digit error.
        values = np.where(np.abs(rounded - values) <= 1e-15 * np.abs(values), rounded, values) + 0.0
    if count := int(np.isinf(values).sum()):
        notes.append(f"{counted(count, 'answer')} gave a division by zero and became missing.")
        values[np.isinf(values)] = np.nan
    for where, cells in rows.by_condition():
        _check_range(values[cells], where, options)
        if (
            not options.codes
            and (codes := like_codes(plain[cells]))
            and np.nanmax(values[cells]) <= 1 / 3
        ):
            raise UnknownScale(codes)
        flag_scale(values[cells], where, notes)
    flag_amounts(table, layout.columns, rows.of_cell, amount, plain, notes)
    if options.cap and (above := int(np.sum(values > 1))):
        notes.append(f"{counted(above, 'answer')} above the later amount became equal to it.")
        values = np.minimum(values, 1)
    flag_strays(table, layout.columns, numbers, values, notes)
    return values
