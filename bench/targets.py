"""The speed targets. Each bounds the ratio of two benchmarks."""

from platebend import Table

SCHEDULE_ROWS = 360
BEST = "into[SSSS]"
# description, numerator, denominator, "≥" or "≤", bound; without a bound it is only reported
TARGETS = [
    ("dense: faster than NumPy", "numpy_dense", "dense", "≥", 30),
    ("dense: faster than NGSolve", "ngsolve_dense", "dense", "≥", 150),
    ("dense: times fill", "dense", "fill_dense", "≤", 4),
    ("huge: times fill", "huge", "fill_huge", "≤", 1.3),
    ("huge: memory over 1.1 outputs + 50 MB", "huge_memory", "huge_budget", "≤", 1),
    ("small: faster than NumPy", "numpy_small", "small", "≥", 20),
    ("SCSF, three loads: times dense", "dense_mixed", "dense", "≤", 4),
    ("orthotropic: times dense", "dense_wider[orthotropic]", "dense", "≤", 2),
    ("foundation: times dense", "dense_wider[foundation]", "dense", "≤", 2),
    ("CCCC: times dense", "dense_clamped", "dense", "≤", 5),
    ("clamped square: faster than NGSolve", "ngsolve_square", "square", "≥", 10),
    ("cantilever: faster than NGSolve", "ngsolve_cantilever", "cantilever", "≥", 1),
    ("Navier, terms=100: faster than NumPy", "numpy_navier", "navier", "≥", 1),
    ("scattered: faster than NumPy", "numpy_scattered", "scattered", "≥", 50),
    ("scattered: two threads over one", "scattered_one_thread", "scattered", "≥", 1.7),
    ("one point: faster than NumPy's small grid", "numpy_small", "one_point", "≥", 50),
    ("tol=1e-10: times dense", "dense_fine", "dense", "≤", 2),
    ("ten times the nodes", "tenfold_grid", "dense", "≤", 10),
    ("ten times the points", "tenfold_scattered", "scattered", "≤", 10),
    ("ten times the loads", "loads[100]", "loads[10]", "≤", 10),
    *(
        (
            f"peaks of {case}: ten times the patches",
            f"peaks[{case}-1000]",
            f"peaks[{case}-100]",
            "≤",
            15,
        )
        for case in ("SSSS-Mx-0.4", "SSSS-Qx-0.4", "SSSS-Mx-0.02", "SSSS-Qx-0.02", "CCCF-Mx-0.4")
    ),
    *(
        (
            f"envelope of {edges}: times twenty solutions",
            f"twenty_patterned[{edges}]",
            f"twenty_solutions[{edges}]",
            "≤",
            1.2,
        )
        for edges in ("SSSS", "CCCF")
    ),
    ("twelve columns: faster than NGSolve", "ngsolve_twelve_columns", "twelve_columns", "≥", 3),
    ("10 × 10 bays: seconds", "bays[10-in_line]", None, "≤", 20),
    ("10 × 10 bays, columns not in line: seconds", "bays[10-offset]", None, "≤", 20),
    ("10 × 10 bays: GB", "huge_floor_gigabytes", None, "≤", 2),
    ("six clamped modes: NGSolve / ours", "ngsolve_six_modes", "six_modes", "≥", 3),
    ("a pane's large deflection: seconds", "pane", None, "≤", 1),
    ("twenty wheels by Ritz: seconds", "twenty_wheels", None, "≤", 2),
    ("CSCS: times the best", "into[CSCS]", BEST, "≤", 1.5),
    ("SSSS, 10 × 5: times the best", "turned", BEST, "≤", 1.2),
    ("CCSS: times the best", "into[CCSS]", BEST, "≤", 5),
    ("CFFF: times the best", "into[CFFF]", BEST, "≤", 6),
    ("CCCF, three loads: times the best", "three_loads", BEST, "≤", 10),
    ("a smooth Pressure: times the best", "pressure", BEST, "≤", 8),
    ("whole answer, SSSS: times the best", "whole_answer[SSSS]", BEST, "≤", 1),
    ("whole answer, CCCF: times the best", "whole_answer[CCCF]", BEST, "≤", 8),
    ("76 edges: the slowest over the quickest", "slowest_edges", "quickest_edges", "", None),
    ("platebend solve: times importing NumPy", "solve_command", "import_numpy", "≤", 3),
    *(
        (f"schedule, {edges}: seconds", f"schedule[{edges}-all]", None, "≤", SCHEDULE_ROWS / 200)
        for edges in ("series", "nine")
    ),
    ("schedule: all cores over one", "schedule[nine-one]", "schedule[nine-all]", "≥", 1.5),
    ("platebend table: all cores over one", "table_command[one]", "table_command[all]", "≥", 1.5),
    ("nine design tables: seconds", "design_tables", None, "≤", 5),
    ("report, from the command line: seconds", "report", None, "≤", 1.3),
    ("drag, Lévy: seconds", "drag[SCSF]", None, "≤", 0.05),
    ("drag, clamped: seconds", "drag[CCCC]", None, "≤", 0.15),
    ("drag, cantilever: seconds", "drag[CFFF]", None, "≤", 0.15),
    ("drag, nine bays on columns: seconds", "drag[columns]", None, "≤", 0.3),
    ("drag, nine bays on walls: seconds", "drag[walls]", None, "≤", 0.3),
]


def report(results):
    times = [
        {
            "benchmark": name,
            "best (ms)": 1e3 * value,
            "worst error": "" if error is None else f"{error:.1e}",
        }
        for name, (value, error) in results.items()
        if not name.startswith("huge_")
    ]
    ratios = []
    for description, top, bottom, relation, bound in TARGETS:
        if top in results and (bottom is None or bottom in results):
            ratio = results[top][0] / (results[bottom][0] if bottom else 1)
            is_met = bound and (ratio >= bound if relation == "≥" else ratio <= bound)
            verdict = "" if bound is None else "met" if is_met else "MISSED"
            ratios.append(
                {
                    "figure": description,
                    "measured": ratio,
                    "target": f"{relation} {bound}" if bound else "",
                    "": verdict,
                }
            )
    return [Table.from_rows(times).to_text(3), "", Table.from_rows(ratios).to_text(3)]
