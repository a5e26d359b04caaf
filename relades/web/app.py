"""The routes. Every one only reads."""

import json
import logging
from collections.abc import Iterable

from flask import Flask, Response, redirect, render_template, request, url_for
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response as AnyResponse

from ..answering.answer import Answer
from ..answering.askable import PAGE, Askable
from ..answering.database import Database
from ..answering.exporting import export_answer, export_records
from ..base.errors import ReladesError
from ..base.text import xml_text
from ..records import display
from ..records.record import SEVERAL, Record
from ..sources.sru.transport import ServerTooSlow
from . import links, views
from .desk import Desk
from .links import Link, Refusal, Step
from .log import QuestionLog

HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self';"
    " connect-src 'self'; form-action 'self'; base-uri 'none'",
    "Referrer-Policy": "no-referrer",  # a page's address holds its questions
    "X-Content-Type-Options": "nosniff",
}
_HTTP_ERRORS = {
    404: "There is no page at this address.",
    405: "This service only reads. Use GET.",
    500: "Something went wrong in answering that. Try asking it another way.",
}


def _json(data: object, status: int = 200) -> Response:
    return Response(json.dumps(data, ensure_ascii=False) + "\n", status, mimetype="application/json")


def _page(template: str, status: int = 200, **values: object) -> Response:
    return Response(xml_text(render_template(template, **values)), status)


def _href(link: Link) -> str:
    return f"{url_for('page')}?{link.query}"


def _record_href(record: Record) -> str:
    """Its source and id outlive its key. One on an SRU server has no key, and goes by what finds it there."""
    if record.key is not None and record.source:
        return url_for("remote_record", source=record.source, id=record.id, key=record.key)
    if record.key is not None:
        return url_for("record", key=record.key)
    person = next((person.name for person in record.people), None)
    return url_for("remote_record", id=record.id, title=record.title, by=person)


def _format(allowed: dict[str, views.Format]) -> str:
    if (name := request.args.get("format", "")) not in allowed:
        raise Refusal(f"“format” must be one of {', '.join(allowed)}.")
    return name


def _attachment(pieces: Iterable[str], stem: str, name: str) -> Response:
    """Excel needs a byte-order mark to read UTF-8."""
    form = views.FORMATS[name]
    return Response(
        "".join(pieces).encode("utf-8-sig" if name == "csv" else "utf-8", "replace"),
        content_type=f"{form.media_type}; charset=utf-8",
        headers={"Content-Disposition": f'attachment; filename="{stem}.{form.suffix}"'},
    )


def _record_page(record: Record) -> Response:
    if "format" not in request.args:
        return _page("record.html", record=record, formats=views.FORMATS)
    name = _format(views.FORMATS)
    return _attachment(
        export_records([record], format=name), f"record-{record.key}" if record.key else "record", name
    )


def _problem(message: str, status: int) -> Response:
    if request.path.startswith("/api/") or request.path == "/health":
        return _json({"error": message}, status)
    return _page("problem.html", status, message=message)


def _refused(refusal: Refusal) -> Response:
    return _problem(str(refusal), refusal.status)


def _failed(error: ReladesError) -> Response:
    """The cause may name files and servers, so it goes to whoever runs the service."""
    logging.getLogger(__name__).error("%r", str(error))
    if isinstance(error, ServerTooSlow):
        return _problem("The catalogue's server did not answer in time. Please try again later.", 503)
    return _problem("The catalogue cannot be read just now. Please try again later.", 503)


def _http_error(error: HTTPException) -> Response:
    response = _problem(_HTTP_ERRORS.get(error.code or 500, f"{error.name}."), error.code or 500)
    response.headers.extend((name, value) for name, value in error.get_headers() if name == "Allow")
    return response


def _guarded(response: Response) -> Response:
    response.headers.update(HEADERS)
    return response


class _Routes:
    def __init__(self, desk: Desk, log: QuestionLog | None) -> None:
        self._desk, self._log = desk, log

    def _note(self, answer: Answer) -> None:
        if self._log and answer.status == "not_understood":
            self._log.add(answer.question)

    def page(self) -> AnyResponse:
        link = Link.read(request.args)
        if not link.step.question.strip():
            return _page("home.html", examples=self._desk.examples())
        reply = self._desk.reply(link)
        if isinstance(reply, Link):
            return redirect(_href(reply))
        answer, has_room = reply.answer, links.fit(reply.context)
        self._note(answer)
        return _page(
            "answer.html",
            link=link,
            answer=answer,
            context=reply.context if has_room else (),
            has_room=has_room,
            lists_questions=answer.kind == "values" and reply.context == link.earlier,
            examples=self._desk.examples() if answer.status == "not_understood" else (),
            page=views.page_of(answer, link.step.page),
            timeline=views.timeline(reply.series),
            pictures=views.pictures(answer),
            formats=views.formats(answer),
        )

    def download(self) -> Response:
        _format(views.FORMATS)
        answer = self._desk.whole(Link.read(request.args))
        name = _format(views.formats(answer))
        return _attachment(export_answer(answer, name), "results", name)

    def record(self, key: int) -> Response:
        return _record_page(self._desk.record(key))

    def remote_record(self) -> Response:
        if "source" in request.args:
            return _record_page(
                self._desk.record_of_source(*(request.args.get(n, "") for n in ("source", "id", "key")))
            )
        wanted = (request.args.get(name, "") for name in ("id", "title", "by"))
        return _record_page(self._desk.remote_record(*wanted))

    def ask(self) -> Response:
        if "q" not in request.args:
            raise Refusal("Give a question, as in /api/ask?q=books+by+Austen.")
        limit = links.number(request.args, "limit", links.MAX_ROWS) or PAGE
        if (explain := request.args.get("explain", "0")) not in ("0", "1"):
            raise Refusal("“explain” must be 0 or 1.")
        answer = self._desk.answer(Link.read(request.args), limit, explain == "1")
        self._note(answer)
        return _json(answer.to_json())

    def complete(self) -> Response:
        return _json(self._desk.complete(links.typed(request.args)))

    def health(self) -> Response:
        self._desk.check()
        return _json({"status": "ok"})


def create_app(askable: Askable, title: str, seconds: float, log: QuestionLog | None = None) -> Flask:
    """A WSGI application. `seconds` is the time that one request may spend on the data."""
    app, desk = Flask(__name__), Desk(askable, seconds)
    routes = _Routes(desk, log)
    app.add_url_rule("/", view_func=routes.page)
    app.add_url_rule("/download", view_func=routes.download)
    app.add_url_rule("/record/<int:key>", view_func=routes.record)
    app.add_url_rule("/record", view_func=routes.remote_record)
    app.add_url_rule("/api/ask", view_func=routes.ask)
    app.add_url_rule("/api/complete", view_func=routes.complete)
    app.add_url_rule("/health", view_func=routes.health)
    app.register_error_handler(Refusal, _refused)
    app.register_error_handler(ReladesError, _failed)
    app.register_error_handler(HTTPException, _http_error)
    app.after_request(_guarded)
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.jinja_env.filters.update(quoted=views.quoted, figure=views.figure, asked_of=views.asked_of)
    app.jinja_env.filters.update(
        on_page=display.on_page, in_list=display.in_list, copy_table=display.copy_table
    )
    app.jinja_env.tests.update(web_address=views.is_web_address)
    app.jinja_env.globals.update(
        title=title.encode(errors="replace").decode(),
        logging=log is not None,
        record_href=_record_href,
        several=SEVERAL,
        is_catalogue=not isinstance(askable, Database),
        href=_href,
        asking=lambda question: _href(Link(Step(question))),
    )
    return app
