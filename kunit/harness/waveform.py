# SPDX-License-Identifier: GPL-2.0-only
"""Draws a measured power cycle, as a VCD file and as an SVG timing diagram."""

from typing import Dict, List

from report import Report, duration

SIGNALS = {"power": "supply", "video": "video", "resb": "reset_n", "stbyb": "standby_n",
           "spi": "spi", "backlight": "backlight"}

WIDTH, LEFT, RIGHT = 960, 100, 30
TOP, TRACE_PITCH, TRACE_HEIGHT, RULE_PITCH = 62, 36, 20, 34
CHARACTER_WIDTH = 6.4


def traced(report: Report) -> List[str]:
    return [signal for signal in SIGNALS if any(edge.signal == signal for edge in report.edges)]


def first_level(report: Report, signal: str) -> int:
    return 1 - next(edge.level for edge in report.edges if edge.signal == signal)


def vcd(panel: str, report: Report) -> str:
    codes = {signal: chr(ord("a") + index) for index, signal in enumerate(traced(report))}
    lines = ["$comment measured in emulation $end", "$timescale 1 us $end",
             f"$scope module {panel} $end",
             *(f"$var wire 1 {code} {SIGNALS[signal]} $end" for signal, code in codes.items()),
             "$upscope $end", "$enddefinitions $end", "#0",
             *(f"{first_level(report, signal)}{code}" for signal, code in codes.items())]

    margin_us, now = 50_000, 0
    for edge in sorted(report.edges, key=lambda edge: edge.time):
        if edge.signal in codes:
            time = margin_us + (edge.time - report.edges[0].time) // 1000
            lines += [f"#{time}"] * (time != now) + [f"{edge.level}{codes[edge.signal]}"]
            now = time
    return "\n".join([*lines, f"#{now + margin_us}", ""])


def layout(report: Report) -> Dict[int, float]:
    """The x of each edge. Gaps span six decades, so the axis is not to scale."""
    times = sorted({edge.time for edge in report.edges if edge.signal in SIGNALS})
    places = [1.0]
    for before, after in zip(times, times[1:]):
        places.append(places[-1] + 0.5 + ((after - before) / 5e6) ** 0.3)
    scale = (WIDTH - LEFT - RIGHT) / (places[-1] + 1)
    return {time: round(LEFT + place * scale, 1) for time, place in zip(times, places)}


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{words}</text>'


def svg(panel: str, report: Report) -> str:
    x = layout(report)
    signals = traced(report)
    rules = sorted((rule for rule in report.rules if rule.limit and rule.start in x),
                   key=lambda rule: (rule.start, rule.end))
    rules_top = TOP + len(signals) * TRACE_PITCH + 20
    height = rules_top + len(rules) * RULE_PITCH - 14

    guides, marks = [], []
    for row, rule in enumerate(rules):
        y, start, end = rules_top + row * RULE_PITCH, x[rule.start], x[rule.end]
        colour = "#17692b" if rule.held else "#c01818"
        label = f"{rule.name}: {duration(rule.end - rule.start)}, {rule.bound} ({rule.source})"
        guides.append(f'<path d="M{start} {TOP}V{y}M{end} {TOP}V{y}" stroke="#d4d4d4"/>')
        marks += [f'<path d="M{start} {y - 4}v8m0 -4H{end}m0 -4v8" stroke="{colour}" '
                  'stroke-width="2"/>',
                  text(min(start, WIDTH - 10 - CHARACTER_WIDTH * len(label)), y - 9, label,
                       f'fill="{colour}"')]

    for row, signal in enumerate(signals):
        low = TOP + row * TRACE_PITCH + TRACE_HEIGHT
        steps = "".join(f"H{x[edge.time]}V{low - TRACE_HEIGHT * edge.level}"
                        for edge in report.edges if edge.signal == signal)
        marks += [text(12, low - 5, SIGNALS[signal]),
                  f'<path d="M{LEFT} {low - TRACE_HEIGHT * first_level(report, signal)}{steps}'
                  f'H{WIDTH - RIGHT}" fill="none" stroke="#123a7a" stroke-width="2"/>']

    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(12, 22, f"{panel.upper()}: blank, then unblank", 'font-size="15" font-weight="bold"'),
        text(12, 41, "Measured at a simulated panel in QEMU. Time is not to scale.", 'fill="#555"'),
        *guides, *marks, "</svg>", ""])
