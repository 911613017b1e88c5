"""How rightly and how fast real PDFs are read, beside one plain pass of recognition over every page."""

import multiprocessing
import os
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from statistics import median

from tests.benchmarks import pdf_passes
from tests.schemes.intake.pdfs.labelled import FOLDER, band_labelled, band_read, labels, marked

#: The plain pass is slow, so it covers the first scan and every fifth after it.
SAMPLE = 5


def run():
    if not FOLDER.is_dir():
        print("PDFs: skipped, as the cases are not beside this checkout, in ../shared/cases/pdfs")
        return
    cases = labels()
    sample = [name for name, label in cases.items() if label["scanned"]][::SAMPLE]
    # A fresh process for each pass, so that its peak memory is its own.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 2), context, max_tasks_per_child=1) as pool:
        jobs = {
            name: [
                pool.submit(work, FOLDER / name)
                for work in (pdf_passes.read, pdf_passes.plain)[: 1 + (name in sample)]
            ]
            for name in cases
        }
        tally, costs = Counter(), {}
        for name, label in cases.items():
            costs[name] = jobs[name][0].result()
            tally += _report(name, label, costs[name])
        plain = {name: jobs[name][1].result() for name in sample}
    _summarise(tally, len(cases))
    _summarise_costs(costs, plain, cases)


def _report(name, label, done):
    filing = done.filing
    marks = marked(filing, label)
    tally = Counter(right=marks.right, wrong=len(marks.wrong), left_out=len(marks.left_out))
    outcome = "refused"
    if filing:
        band, labelled = band_read(filing), band_labelled(label, filing.figures)
        tally.update(
            undoubted=0 if filing.doubts else len(marks.wrong),
            clean=not filing.doubts,
            bands=band == labelled,
            strict_bands=band == band_labelled(label),
            identity=(filing.reference, str(filing.period_end), filing.currency, filing.consolidated)
            == tuple(label[key] for key in ("company_number", "period_end", "currency", "consolidated")),
        )
        outcome = f"band {band} for {labelled}, {len(filing.doubts)} doubts"
    wrong = f" WRONG: {', '.join(marks.wrong)}" if marks.wrong else ""
    print(
        f"  {name}: {marks.right} right, {len(marks.left_out)} left out, {outcome}; "
        f"{done.pages} pages, {done.seconds:.1f} s, {done.megabytes:.0f} MB{wrong}",
        flush=True,
    )
    return tally


def _summarise(tally, count):
    figures = tally["right"] + tally["wrong"] + tally["left_out"]
    print(
        f"PDFs: of {figures} model-labelled figures that are not arguable, {tally['right']} right "
        f"({tally['right'] / figures:.1%}; target 95%), {tally['left_out']} left out, "
        f"{tally['wrong']} wrong, {tally['undoubted']} of them in a set with no doubt (target 0)\n"
        f"  The labels' band: {tally['bands']} of {count} (target 27), or {tally['strict_bands']} counting "
        f"arguable labels\n  Number, period end, currency and group all right: {tally['identity']}; "
        f"no doubt at all: {tally['clean']}"
    )


def _summarise_costs(costs, plain, cases):
    for kind, is_scanned in (("Scans", True), ("With text", False)):
        seconds = [done.seconds for name, done in costs.items() if cases[name]["scanned"] == is_scanned]
        print(f"  {kind}: median {median(seconds):.1f} s, worst {max(seconds):.1f} s")
    longest = max(costs.values(), key=lambda done: done.pages)
    print(f"  The longest, {longest.pages} pages: {longest.seconds:.1f} s (target 10 s)")
    ours, theirs = (sum(each[name].seconds for name in plain) for each in (costs, plain))
    print(
        f"  {len(plain)} scans, {sum(done.pages for done in plain.values())} pages: {ours:.0f} s, beside "
        f"{theirs:.0f} s for a plain pass at 300 dpi: {ours / theirs:.2f} of it (target 0.5)\n"
        f"  Peak memory: {max(done.megabytes for done in costs.values()):.0f} MB (target 500 MB), beside "
        f"{max(done.megabytes for done in plain.values()):.0f} MB"
    )
