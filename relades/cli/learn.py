"""`relades learn`."""

from argparse import Namespace
from contextlib import closing

from ..learning.proposal import propose
from ..learning.survey import survey
from ..learning.writing import written
from ..sources.database.connections import connect
from .output import write_to


def run(options: Namespace) -> int:
    with closing(connect(options.source)) as db:
        write_to(options.output, [written(propose(survey(db, options.table)), db.name)])
    return 0
