"""Notices about frames: those of the Earth, of a sensor, and of a tree."""

from . import Kind


class Earth(Kind):
    NO_PARAMETERS = (
        "DUT1, XP and YP are taken as 0, so the error may reach 14 arcseconds: 430 m on the ground. "
        "Give the three after the date, from IERS Bulletin A."
    )
    LARGE_PARAMETER = "{name} is {value:g}, and has never been beyond ±1. It is in {unit}, not in thousandths of them."
    BEFORE_UTC = "the date is before 1960, where pyerfa's table of leap seconds starts. It is taken as UT1 less DUT1."
    AFTER_TABLE = "the date is too far beyond pyerfa's table of leap seconds to be sure of them. No more are assumed."


class Sensor(Kind):
    UP = "the accelerometer is taken to be at rest, where it reads +g along up."
    UP_AND_NORTH = (
        "the accelerometer is taken to be at rest, where it reads +g along up; "
        "and the magnetometer to be calibrated, and to have the same axes."
    )
    NO_MAGNETOMETER = "no magnetometer was found, so the yaw is set to 0."
    GRAVITY_SIGN = "{columns} are taken to point up, as on Android. If they point down, as on iOS, this is upside down."
    SEVERAL_MAGNETOMETERS = "{used} are used as the magnetometer, and not {others}. To choose, give six --columns."
    MOVING = "the acceleration is {ratio:.2g} times its usual size, so it is not just gravity, and up may be far off."
    ORIGIN_UNIT = "the points are taken to be in {unit}, as {spec} has them."


class Tree(Kind):
    PATH = "the path is {path}."
    ROOT_ROW = "a frame with an empty {column} is a root, and its own pose is not used."
    UNNAMED = "a row with an empty {column} places no frame, and is left out."
    SEVERAL_PARENTS = "{name} has {count} parents: {parents}. A lookup takes the shortest path."
    CYCLE = "The frames form a cycle, and so have no root: {frames}."
    PATHS_DISAGREE = (
        "Two paths from {child} to {parent} disagree by {angle:.3g}°{distance}. "
        "The shorter is used, or else the first that was given."
    )
    NOT_COMPARED = "A second path from {child} to {parent} is not used, and could not be compared. {problem}"
    ACROSS_GAP = "{child} in {parent} is interpolated across a gap of {gap:.6g} s; its usual step is {usual:.6g} s."


class Joints(Kind):
    NOT_SET = "these joints are not set by --joints, and stay where the file has them: {names}."
    BEYOND_LIMITS = "The joint {name} is at {value}, beyond its limits of {lowest} to {highest}."
    AGAINST_MIMIC = "The joint {name} is set as given, but it mimics {leader}, which would put it at {wanted}."
