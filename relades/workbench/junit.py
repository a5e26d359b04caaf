"""The results of a regression run as JUnit XML."""

from collections.abc import Iterable
from xml.etree import ElementTree

from ..base.text import xml_text
from .corpus import Corpus
from .regression import Result


def junit(runs: Iterable[tuple[Corpus, list[Result]]], changes_fail: bool) -> bytes:
    root = ElementTree.Element("testsuites")
    for corpus, results in runs:
        suite = ElementTree.SubElement(
            root, "testsuite", name=xml_text(str(corpus.path)), tests=str(len(results)), errors="0"
        )
        for result in results:
            case = ElementTree.SubElement(
                suite, "testcase", classname=xml_text(corpus.path.stem), name=xml_text(result.case.sentence)
            )
            if result.case.place:
                case.attrib |= {"file": xml_text(result.case.place.file), "line": str(result.case.place.line)}
            if difference := result.failure or (result.change if changes_fail else None):
                kind = "failed" if result.failure else result.verdict
                failure = ElementTree.SubElement(
                    case, "failure", type=kind, message=f"{kind} at {difference.stage}"
                )
                failure.text = xml_text("\n".join(difference.lines()))
        suite.set("failures", str(len(suite.findall("*/failure"))))
    root.attrib |= {
        "tests": str(len(root.findall("*/testcase"))),
        "failures": str(len(root.findall("*/*/failure"))),
    }
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
