"""Gathers the sections of the report and writes the page."""

import base64
import os
from dataclasses import dataclass
from pathlib import Path

import jinja2

from . import text
from .comparisons import Contest, HeadToHead, contests, grouped, head_to_head
from .figures.bars import bar_chart
from .figures.claims import claim_chart
from .figures.costs import cost_chart
from .figures.model import model_chart
from .figures.orders import order_charts
from .figures.pictures import built_chart, workload_charts
from .figures.saving import Chart, save_charts
from .figures.seeds import seed_charts
from .figures.sizes import size_chart
from .figures.threads import thread_chart
from .ledger import ledger
from .palette import Palette, palette
from .parallel_model import MODEL_CORES, constructions
from .predictions import predictions
from .records import Results
from .standings import Standings, standings

CONTEXT_LABELS = {
    "date": "Date", "cpu": "Processor", "num_cpus": "Logical CPUs", "memory_bytes": "Memory", "os": "System",
    "simd": "SIMD", "compiler": "Compiler", "flags": "Flags", "version": "Version", "commit": "Commit",
    "command": "Command",
}


@dataclass(frozen=True)
class Section:
    """What the page shows of one contest."""

    contest: Contest
    match: HeadToHead
    tables: list[Standings]
    bars: Chart | None
    costs: Chart | None
    sizes: Chart | None
    threads: Chart | None


def _section(contest: Contest, looks: Palette) -> Section:
    match = head_to_head(contest)
    return Section(contest, match, standings(contest, match), bar_chart(contest, match, looks),
                   cost_chart(contest, match, looks), size_chart(contest, looks), thread_chart(contest, looks))


def write_report(results: Results, folder: Path) -> Path:
    looks = palette(results)
    entries = ledger(results)
    claims = [(entry, claim_chart(entry, looks)) for entry in entries]
    distributions = (order_charts(entries, results.seeded, looks)
                     + seed_charts(results.seeded, predictions(entries), looks))
    sections = [_section(contest, looks)
                for contest in contests(results.measurements, results.options, results.programs)]
    counted = constructions([section.contest for section in sections])
    model = model_chart(counted, looks)
    pictures = [built_chart(results.pictures, looks), *workload_charts(results.pictures)]
    wanted = [*(chart for _, chart in claims), *distributions, model, *pictures,
              *(chart for s in sections for chart in (s.bars, s.costs, s.sizes, s.threads))]
    save_charts([chart for chart in wanted if chart], folder / "figures")

    return write_page(
        folder / "report.html",
        results=results,
        palette=looks,
        claims=claims,
        distributions=distributions,
        problems=grouped(sections, lambda section: section.contest.problem),
        scaling=[section.threads for section in sections if section.threads],
        constructions=counted,
        model=model,
        model_cores=MODEL_CORES,
        pictures=[chart for chart in pictures if chart],
        failures=[row for row in results.measurements if row.status != "ok"],
        provenance=provenance(results),
    )


def write_page(page: Path, template: str = "", **values: object) -> Path:
    """Renders a template, by default the one named like the page. Figures come from figures/ beside the page."""
    _replace(page, _environment(page.parent / "figures").get_template(template or page.name).render(**values))
    return page


def provenance(results: Results) -> dict[str, str]:
    facts = {}
    for key, name in CONTEXT_LABELS.items():
        value = results.context.get(key)
        if key == "memory_bytes" and isinstance(value, int) and value.bit_length() <= 64:
            value = text.memory(value)
        facts[name] = "not recorded" if value in (None, "") else str(value)
    facts["Seeds"] = ", ".join(dict.fromkeys(row.seed for row in results.measurements if row.seed)) or "none"
    return facts


def _environment(figures: Path) -> jinja2.Environment:
    def embedded(chart: Chart) -> str:
        # As an image rather than inline markup, an SVG cannot clash with the ids and styles of another.
        return "data:image/svg+xml;base64," + base64.b64encode((figures / f"{chart.name}.svg").read_bytes()).decode()

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True,
    )
    environment.filters.update(
        embedded=embedded, number=text.number, duration=text.duration, memory=text.memory, percent=text.percent,
        counted=text.counted, slug=text.slug, time_label=text.time_label, printable=text.printable,
        cell=text.markdown_cell, queries=text.queries_to_repay,
    )
    return environment


def _replace(path: Path, content: str) -> None:
    """Replaces the file atomically, so that a browser sees the old page or the new one, but never half of one."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_text(content, encoding="utf-8", errors="replace")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
