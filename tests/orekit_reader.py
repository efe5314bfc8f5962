"""Print what Orekit reads in each AEM that is named, as JSON. It is a process of its own, since it starts Java."""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import orekit_jpype

# All that Orekit needs to know of UTC for these tests, in the form of the US Naval Observatory's tai-utc.dat.
LEAP_SECONDS = """\
 1972 JAN  1 =JD 2441317.5  TAI-UTC=  10.0       S + (MJD - 41317.) X 0.0      S
 2015 JUL  1 =JD 2457204.5  TAI-UTC=  36.0       S + (MJD - 41317.) X 0.0      S
 2017 JAN  1 =JD 2457754.5  TAI-UTC=  37.0       S + (MJD - 41317.) X 0.0      S
"""


def described(segment, start):
    """Times are seconds after a start. Orekit's rotation takes reference to body coordinates, and its rate is rad/s."""
    metadata, rows = segment.getMetadata(), list(segment.getAngularCoordinates())
    ends = metadata.getEndpoints()
    useable = metadata.getUseableStartTime(), metadata.getUseableStopTime()
    turns = [row.getRotation() for row in rows]
    return {
        "frames": [str(ends.getFrameA().getName()), str(ends.getFrameB().getName())],
        "useable": [time and time.durationFrom(start) for time in useable],
        "times": [row.getDate().durationFrom(start) for row in rows],
        "quaternions": [[q.getQ1(), q.getQ2(), q.getQ3(), q.getQ0()] for q in turns],
        "rates": [list(row.getRotationRate().toArray()) for row in rows],
    }


def main(paths):
    orekit_jpype.initVM()
    from java.io import File
    from org.orekit.data import DataContext, DataSource, DirectoryCrawler
    from org.orekit.files.ccsds.ndm import ParserBuilder

    files = {}
    with TemporaryDirectory() as folder:
        Path(folder, "tai-utc.dat").write_text(LEAP_SECONDS)
        DataContext.getDefault().getDataProvidersManager().addProvider(DirectoryCrawler(File(folder)))
        for path in paths:
            segments = list(ParserBuilder().buildAemParser().parseMessage(DataSource(path)).getSegments())
            start = segments[0].getAngularCoordinates()[0].getDate()
            files[path] = {"start": str(start), "segments": [described(segment, start) for segment in segments]}
    print(json.dumps(files))


if __name__ == "__main__":
    main(sys.argv[1:])
