"""A real Zebra server on loopback, over records that a test writes."""

import socket
import subprocess
import time
from contextlib import contextmanager
from xml.sax.saxutils import escape

from conftest import program

# Each index, with the tags and subfields that go into it.
INDEXES = {
    "dc.title": ("245", "abnpk"),
    "dc.creator": ("100 110 111 700 710 711 720", "abq"),
    "dc.subject": ("600 610 611 630 647 648 650 651 653 690 691", "abcdqtvxyz"),
    "dc.publisher": ("260 264", "b"),
    "bath.isbn": ("020", "a"),
    "cql.anywhere": ("100 245 260 264 500 650 700", "abc"),
}
SCHEMA = 'name="marcxml" identifier="info:srw/schema/1/marcxml-v1.1"'


def marcxml(record, title_page=""):
    def field(tag, *subfields):
        inside = "".join(
            f'<subfield code="{code}">{escape(text)}</subfield>' for code, text in subfields if text
        )
        return f'<datafield tag="{tag}" ind1="1" ind2=" ">{inside}</datafield>'

    def subject(heading):
        first, *others = heading.split(" -- ")
        return field("650", ("a", first), *(("x", part) for part in others))

    fields = [
        f'<controlfield tag="001">{escape(record.id)}</controlfield>',
        f'<controlfield tag="008">000101s{record.year or "uuuu":0>4}{" " * 29}</controlfield>',
        *(field("020", ("a", isbn)) for isbn in record.isbns),
        field("245", ("a", record.title), ("c", title_page)),
        field("260", ("a", record.place), ("b", record.publisher)),
        *map(subject, record.subjects),
        *(field("655", ("a", genre)) for genre in record.genres),
        *(field("700", ("a", person.name), ("e", person.role)) for person in record.people),
    ]
    leader = "<leader>00000nam a2200000 a 4500</leader>"
    return f'<record xmlns="http://www.loc.gov/MARC21/slim">{leader}{"".join(fields)}</record>'


def _extraction(name, tags, codes):
    subfields = f"m:datafield[contains('{tags}', @tag)]/m:subfield[contains('{codes}', @code)]"
    return (
        f'<xsl:for-each select="{subfields}">'
        f"""<z:index name="{name.partition(".")[2]}:w"><xsl:value-of select="."/></z:index></xsl:for-each>"""
    )


def _configuration(about, also_listed):
    names = [name.split(".") for name in (*INDEXES, "dc.date")]
    listed = names + [name.split(".") for name in also_listed]
    declared = "".join(f'<index><map><name set="{s}">{name}</name></map></index>' for s, name in listed)
    relations = {"<": 1, "le": 2, "eq": 3, "all": 3, "ge": 4, ">": 5}
    return {
        "zebra.cfg": "profilePath: .\nrecordType: dom.filter.xml\nindex: kinds.idx\nencoding: utf-8\n",
        "kinds.idx": "index w\nposition 1\nalwaysmatches 1\nicuchain folding.xml\nindex 0\ncharmap @\n",
        "folding.xml": """<icu_chain locale=""><casemap rule="l"/><tokenize rule="l"/>
            <transform rule="NFD; [[:Mn:][:P:][:Z:]] Remove; NFC"/><display/></icu_chain>""",
        "filter.xml": f"""<dom xmlns="http://indexdata.com/zebra-2.0"><input><xmlreader level="1"/></input>
            <extract><xslt stylesheet="extract.xsl"/></extract><retrieve {SCHEMA}/></dom>""",
        "extract.xsl": f"""<xsl:transform version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
            xmlns:m="http://www.loc.gov/MARC21/slim" xmlns:z="http://indexdata.com/zebra-2.0">
            <xsl:template match="m:record"><z:record>
            {"".join(_extraction(name, *where) for name, where in INDEXES.items())}
            <z:index name="date:0"><xsl:value-of select="substring(*[@tag='008'], 8, 4)"/></z:index>
            <z:index name="id:0"><xsl:value-of select="*[@tag='001']"/></z:index>
            </z:record></xsl:template></xsl:transform>""",
        "cql.txt": "\n".join(
            [
                *(f"set.{prefix} = urn:{prefix}" for prefix in ("cql", "dc", "bath", "rec")),
                *(f"index.{prefix}.{name} = 1={name}" for prefix, name in names[:-1]),
                "index.dc.date = 1=date 4=3",
                "index.rec.id = 1=id 4=3",  # it is not listed, and nor are Koha's names for two others
                "index.dc.isbn = 1=isbn\nindex.cql.serverChoice = 1=anywhere",
                *(f"relation.{name} = 2={number}" for name, number in relations.items()),
                "index.cql.allRecords = 1=_ALLRECORDS 2=103",
                "position.any = 3=3\nstructure.* = 4=1\ntruncation.none = 5=100\ntruncation.right = 5=1\n",
            ]
        ),
        "yaz.xml": f"""<yazgfs><server><config>zebra.cfg</config><cql2rpn>cql.txt</cql2rpn>
            <retrievalinfo><retrieval syntax="xml" {SCHEMA}/></retrievalinfo>
            <explain xmlns="http://explain.z3950.org/dtd/2.0/">{about}<indexInfo>{declared}</indexInfo>
            <schemaInfo><schema {SCHEMA}/></schemaInfo></explain></server></yazgfs>""",
    }


@contextmanager
def serving(collection, folder, about="", also_listed=()):
    """Serves a MARCXML file, and gives the address. The other arguments add to the explain record."""
    indexer, server = program("zebraidx"), program("zebrasrv")
    for name, text in _configuration(about, also_listed).items():
        (folder / name).write_text(text)
    subprocess.run([indexer, "-l", "index.log", "update", collection], cwd=folder, check=True, timeout=300)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [server, "-f", "yaz.xml", "-l", "server.log", f"tcp:127.0.0.1:{port}"]
    with subprocess.Popen(command, cwd=folder) as process:
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if not probe.connect_ex(("127.0.0.1", port)) or process.poll() is not None:
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}/Default"
        finally:
            process.terminate()
