"""The HTTP routes. Each runs in a worker thread, and the kernels release the GIL."""

import tempfile
from collections.abc import Collection
from http import HTTPStatus
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.routing import Match, Mount
from starlette.types import Scope

from platebend._base.errors import InputError
from platebend._base.language import checked_language, translate
from platebend._base.messages import Message
from platebend._base.version import __version__
from platebend._files.case_reader import parse_toml
from platebend._files.case_writer import mapping_to_toml
from platebend._files.exports import export
from platebend._files.keyed import KeyedError
from platebend._present.as_json import checks_json, design_json, summary_json
from platebend._present.checks import asked_checks
from platebend._present.concrete_check import designed
from platebend._present.summary import Summary

from . import limits, verdicts, views
from .bodies import CaseBody
from .dropping import Abandoned, Dropping, OutOfTime
from .gallery import gallery
from .guard import Guard, refusal
from .limits import limited_case

LOOPBACK_NAMES = ("127.0.0.1", "localhost", "[::1]")
_KEPT = ("case", "direction", "face", "layer", "section", "where")  # programs read these
Side = Literal["largest", "max", "min"]
_CLIENT_HAS_GONE = 499  # a status that only a log can see


class Refusal(BaseModel):
    """`key` is the part of the case at fault, such as loads[1].q. Add ?lang=pt for Portuguese."""

    error: str
    key: str


api = APIRouter(prefix="/api", responses={422: {"model": Refusal}})


def _download(content: bytes | str, name: str, media_type: str) -> Response:
    return Response(
        content,
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
        media_type=media_type,
    )


def _translated(data: Any, lang: str) -> Any:
    """With the library's own sentences translated, which know that they are."""
    if isinstance(data, dict):
        return {key: v if key in _KEPT else _translated(v, lang) for key, v in data.items()}
    if isinstance(data, list):
        return [_translated(item, lang) for item in data]
    return translate(data, lang) if isinstance(data, Message) else data


def _answer(data: dict[str, Any], lang: str) -> JSONResponse:
    return JSONResponse(_translated(data, checked_language(lang)))


@api.get("/options")
def options() -> JSONResponse:
    """The fields, units, materials and translations that the page offers."""
    return JSONResponse(views.options())


@api.get("/gallery")
def starting_points() -> JSONResponse:
    """Cases to start from, each with its `name`, its `title` and the `field` to show."""
    return JSONResponse(gallery())


@api.post("/solve")
def solve(case: CaseBody, lang: str = "en") -> JSONResponse:
    """Points, extrema and reactions in SI, as `platebend solve --json` gives them."""
    return _answer(summary_json(Summary(limited_case(case))), lang)


@api.post("/view")
def view(
    case: CaseBody,
    field: str = "w",
    draft: bool = False,
    lang: str = "en",
    side: Side = "largest",
) -> JSONResponse:
    """One field: its peaks, sections through the first point, and a grid as base64 float64.

    A draft has a coarser grid, for use during a drag. `side` is for an envelope.
    """
    limited = limited_case(case)
    answer = _translated(views.view(limited, field, draft, side), checked_language(lang))
    return JSONResponse(answer | {"case": views.editable(limited, case)})


@api.post("/sketch")
def sketch(case: CaseBody, field: str = "w", side: Side = "largest") -> JSONResponse:
    """A coarse map of one field of a floor, for use during a drag. It promises no accuracy."""
    return JSONResponse(views.sketch(limited_case(case), field, side))


@api.post("/governing")
def governing(case: CaseBody, lang: str = "en") -> JSONResponse:
    """The governing values and the warnings, as on the report's first page."""
    return _answer(verdicts.governing(limited_case(case)), lang)


@api.post("/verdict")
def verdict(case: CaseBody, lang: str = "en") -> JSONResponse:
    """The design or the check that the case asks for, with the steps that decide it."""
    return _answer(verdicts.verdict(limited_case(case)), lang)


@api.post("/convergence")
def convergence(case: CaseBody, field: str = "w", lang: str = "en") -> JSONResponse:
    """The series term by term at the first point, or the Ritz method's refinement."""
    return JSONResponse(views.convergence(limited_case(case), field, checked_language(lang)))


@api.post("/tables")
def tables(case: CaseBody, style: str = "bares", lang: str = "en") -> JSONResponse:
    """The slab beside the classical tables, and the coefficients for ratios near its own."""
    return _answer(views.classical(limited_case(case), style), lang)


@api.post("/modes")
def modes(case: CaseBody, lang: str = "en") -> JSONResponse:
    """The frequencies if the plate has a density, and the buckling factors if it is compressed.

    Each mode has its shape on a small grid, as base64 float64.
    """
    return _answer(views.modes(limited_case(case)), lang)


@api.post("/check")
def check(case: CaseBody, lang: str = "en") -> JSONResponse:
    """The deflection check and the limits, as `platebend check --json` gives them."""
    limited = limited_case(case)
    return _answer(checks_json(limited, asked_checks(limited)), lang)


@api.post("/design")
def design(case: CaseBody, lang: str = "en") -> JSONResponse:
    """The reinforcement, as `platebend design --json` gives it."""
    limited = limited_case(case)
    return _answer(design_json(limited, designed(limited)), lang)


@api.post("/report", response_class=Response, responses={200: {"content": {"application/pdf": {}}}})
def report(
    case: CaseBody, lang: str = "en", grid: bool = False, tables: bool = False, brief: bool = False
) -> Response:
    """The PDF calculation report."""
    from platebend._report import render_report
    from platebend._report.document import Chapters

    pdf = render_report(limited_case(case), lang, Chapters(grid=grid, tables=tables, brief=brief))
    return _download(pdf, "report.pdf", "application/pdf")


@api.post("/results", response_class=Response, responses={200: {"content": {"text/csv": {}}}})
def results_table(case: CaseBody, format: Literal["csv", "xlsx"] = "csv") -> Response:
    """The output fields on the output grid."""
    limited = limited_case(case)
    solution = Summary(limited).result
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"results.{format}")
        export(limited.grid(solution), path, title=limited.title, units=limited.output.units)
        return _download(
            path.read_bytes(),
            path.name,
            "text/csv" if format == "csv" else "application/octet-stream",
        )


@api.post("/save", response_class=Response, responses={200: {"content": {"application/toml": {}}}})
def save(case: CaseBody) -> Response:
    """The case file."""
    return _download(
        mapping_to_toml(views.editable(limited_case(case), case)), "case.toml", "application/toml"
    )


@api.post("/open")
def open_file(
    content: Annotated[bytes, Body(media_type="application/octet-stream")],
) -> JSONResponse:
    """Read a case file's bytes, and give the case with bare SI numbers."""
    given = parse_toml(content)
    return JSONResponse(views.editable(limited_case(given), given))


def _bad_input(request: Request, error: Exception) -> JSONResponse:
    lang = "pt" if request.query_params.get("lang", "").lower().startswith("pt") else "en"
    message = error.message if isinstance(error, InputError) else str(error)
    return refusal(
        422, translate(message, lang), error.path if isinstance(error, KeyedError) else ""
    )


def _out_of_time(request: Request, _: Exception) -> JSONResponse:
    error = InputError(
        "this takes longer than the server's limit of {most} s: use the command line",
        most=limits.MAX_SECONDS,
    )
    return _bad_input(request, error)


def _bad_request(_: Request, error: Exception) -> JSONResponse:
    assert isinstance(error, RequestValidationError)
    first = error.errors()[0]
    place = "the body, a case as JSON" if first["loc"][0] == "body" else str(first["loc"][-1])
    return refusal(422, f"{place}: {first['msg']}")


def _http_error(request: Request, error: Exception) -> JSONResponse:
    assert isinstance(error, HTTPException)
    if error.status_code == HTTPStatus.BAD_REQUEST:  # only a body that cannot be decoded gives it
        return refusal(422, "the body, a case as JSON: it must be JSON in UTF-8")
    response = refusal(error.status_code, error.detail)
    response.headers.update(error.headers or {})
    return response


class _PageFiles(Mount):
    """It leaves /api alone, so that a wrong method there is not taken for a missing file."""

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        is_route = scope["path"].startswith(f"{api.prefix}/")
        return (Match.NONE, {}) if is_route else super().matches(scope)


def create_app(hosts: Collection[str] | None = LOOPBACK_NAMES) -> FastAPI:
    # The interactive documentation pages would fetch their scripts from outside.
    app = FastAPI(title="platebend", version=__version__, docs_url=None, redoc_url=None)
    app.include_router(api)
    app.add_exception_handler(InputError, _bad_input)
    app.add_exception_handler(ImportError, _bad_input)
    app.add_exception_handler(RequestValidationError, _bad_request)
    app.add_exception_handler(HTTPException, _http_error)
    app.add_exception_handler(OutOfTime, _out_of_time)
    app.add_exception_handler(Abandoned, lambda *_: Response(status_code=_CLIENT_HAS_GONE))
    app.add_middleware(Dropping)
    app.add_middleware(Guard, hosts=hosts)
    files = StaticFiles(directory=Path(__file__).with_name("static"), html=True)
    app.router.routes.append(_PageFiles("/", files))
    return app
