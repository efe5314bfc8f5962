"""ROS 1 and ROS 2 bags: the series of their topics. rosbags parses the definitions of the messages."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from ...errors import InputError, cut, listing
from ..interpret import select
from . import mcap, ros_storage
from .base import File, Format, Sample, Series, Start
from .frames import Frame, Transforms
from .mcap import McapChannel
from .ros_bodies import nanoseconds
from .ros_decoding import Decoder, Definitions
from .ros_messages import BodySample, Contents
from .ros_storage import ROS1, SQLITE, Bag

TF = re.compile(r"(?:tf2_msgs|tf)/(?:msg/)?(?:TF|tf)Message")
ENCODINGS = ("ros1", "cdr")
# A definition without one of these holds no rotation and no IMU, and is not worth parsing.
SIGN_OF_ROTATION = re.compile(r"(?i)quat|orient|rotation|attitude|angular_velocity|\bq(?:_|w|\b)")


class _Undecodable(InputError):
    """One topic cannot be read, though the bag can."""

    def __init__(self, file: File, what: str, cause: Exception) -> None:
        super().__init__(f"{what} cannot be decoded ({cut(str(cause), 150)}).", file.error("").place)


class _Type(NamedTuple):
    decoder: Decoder
    contents: Contents


def recognises(start: Start) -> bool:
    if start.data.startswith(SQLITE):
        return re.search(rb"CREATE TABLE\W+topics\b", start.data) is not None
    return start.data.startswith((ROS1, mcap.MAGIC))


@lru_cache(1)
def _standard_definitions() -> Definitions:
    from rosbags.typesys import Stores, get_typestore

    return get_typestore(Stores.LATEST).fielddefs


def _definitions(channel: McapChannel, message_type: str) -> Definitions:
    from rosbags.typesys import Stores, get_types_from_idl, get_types_from_msg, get_typestore

    if not channel.definition:  # Before ROS 2 Iron, a .db3 held none.
        return _standard_definitions()
    definitions = dict(get_typestore(Stores.EMPTY).fielddefs)  # Time and Duration.
    if not channel.is_idl:
        return definitions | get_types_from_msg(channel.definition, message_type)
    for text in filter(str.strip, re.split(r"(?m)^=+\nIDL: .*\n", channel.definition)):
        definitions |= get_types_from_idl(text)
    return definitions


@lru_cache(256)
def _type(channel: McapChannel) -> _Type | None:
    """Return how to read a channel's messages, or None if they cannot hold a rotation."""
    message_type = re.sub(r"^(\w+)/(\w+)$", r"\1/msg/\2", channel.message_type)  # As ROS 2 names it.
    if _obstacle(channel) or (channel.definition and not SIGN_OF_ROTATION.search(message_type + channel.definition)):
        return None
    decoder = Decoder(_definitions(channel, message_type), message_type, is_cdr=channel.encoding == "cdr")
    contents = Contents(decoder.layout)
    return _Type(decoder, contents) if contents.count else None


def _obstacle(channel: McapChannel) -> str:
    if channel.encoding not in ENCODINGS:
        return f"whose messages are not in a ROS encoding, but in {channel.encoding}"
    if not channel.definition and channel.message_type not in _standard_definitions():
        return "whose types the bag does not define"
    return ""


def _types(file: File, bag: Bag, topics: set[str]) -> dict[int, _Type]:
    types = {}
    for number, channel in bag.channels.items():
        try:
            if channel.topic in topics and (readable := _type(channel._replace(topic=""))):
                types[number] = readable
        except Exception as error:  # The parser has errors of its own.
            raise _Undecodable(file, f"the definition of {channel.topic}", error) from None
    return types


def _messages(file: File, bag: Bag, types: dict[int, _Type]) -> Iterator[tuple[int, int, Iterator[BodySample]]]:
    """Yield the parts of each message, after its number in its topic and its time of receipt."""
    counts = {bag.channels[number].topic: 0 for number in types}
    if not types:  # To rosbags, no channels means all of them.
        return
    for received, channel, raw in bag.messages(types):
        topic, (decoder, contents) = bag.channels[channel].topic, types[channel]
        counts[topic] += 1
        try:
            values = decoder.decode(raw)
        except (ValueError, struct.error) as error:
            raise _Undecodable(file, f"message {counts[topic]:,} of {topic}", error) from None
        yield counts[topic], received, contents.parts(topic, values)


def _series_in(file: File, bag: Bag, topic: str) -> list[Series]:
    """Read only as far as is needed: a new frame can turn up at any time, and an Imu's attitude can start late."""
    by_name: dict[str, Series] = {}
    try:
        types = _types(file, bag, {topic})
        messages = _messages(file, bag, types)
        first = list(islice(messages, 1))
    except _Undecodable as error:  # A type that changed between ROS releases should not cost the other topics.
        file.assume(f"{error.problem} That topic is left out.")
        return [Series(topic, has_attitude=False)]
    is_open_ended = len(set(types.values())) > 1 or any(each.contents.has_named_lists for each in types.values())
    expected = max((each.contents.count for each in types.values()), default=0)
    for _, _, parts in chain(first, messages):
        for name, body, values, *_, is_usual in parts:
            if name not in by_name or not by_name[name].has_attitude:
                by_name[name] = Series(name, is_usual, body.has_attitude(values), body.has_gyro(values))
        if not is_open_ended and sum(each.has_attitude for each in by_name.values()) == expected:
            break
    return list(by_name.values()) or [Series(topic, has_attitude=False)]


def series(file: File) -> list[Series]:
    with ros_storage.opened(file) as bag:
        _note_what_is_left_out(file, list(bag.channels.values()))
        topics = sorted({channel.topic for channel in bag.channels.values()})
        offered = [each for topic in topics for each in _series_in(file, bag, topic)]
    # A pose or an IMU of its own is preferred to one inside a map, a path or a marker.
    if all(each.is_main for each in offered if each.has_attitude or each.has_gyro):
        return [each._replace(is_main=False) for each in offered]
    return offered


def _note_what_is_left_out(file: File, channels: list[McapChannel]) -> None:
    for obstacle in sorted(set(map(_obstacle, channels)) - {""}):
        topics = sorted({channel.topic for channel in channels if _obstacle(channel) == obstacle})
        file.note(f"left out the topics {obstacle}: {listing(topics, 5)}.")


def samples(file: File, names: Sequence[str]) -> Iterator[tuple[str, Sample]]:
    wanted, lists = set(names), set()
    with ros_storage.opened(file) as bag:
        topics = {channel.topic for channel in bag.channels.values()}
        topics = {topic for topic in topics if any(f"{name} ".startswith(f"{topic} ") for name in names)}
        for number, received, parts in _messages(file, bag, _types(file, bag, topics)):
            for name, body, values, stamp, index, _ in parts:
                if name in wanted:
                    if index and name not in lists:
                        lists.add(name)
                        file.note(f"each message of {name} holds a list, and each element is a row.")
                    yield name, body.sample(values, number, received, stamp, index)


def frames(file: File) -> Iterator[Frame]:
    """Yield the pairs of every tf topic, from one pass. On tf_static, a later transform replaces an earlier one."""
    pairs: dict[str, Transforms] = {}
    with ros_storage.opened(file) as bag:
        topics = {channel.topic for channel in bag.channels.values() if TF.fullmatch(channel.message_type)}
        if not topics:
            raise file.error(f"it has no tf. It holds: {listing([x.topic for x in bag.channels.values()])}.")
        topics = set(select.matching(file.select, sorted(topics))) if file.select else topics
        for number, received, parts in _messages(file, bag, _types(file, bag, topics)):
            for name, body, values, *_ in parts:
                assert body.rotation and body.position
                if name not in pairs or "tf_static " in name:
                    pairs[name] = Transforms()
                stamp = nanoseconds(body.stamps, values, None)
                pairs[name].add(
                    received if stamp is None else stamp, number, body.rotation(values), body.position(values)
                )
    for name, transforms in pairs.items():
        parent, _, child = name.partition(" ")[2].partition(" -> ")
        yield transforms.frame(child, parent, file.name, file.notices)


FORMAT = Format(
    "rosbag",
    "ROS bag",
    "Robots",
    "From a .bag, .db3, .mcap or a bag's folder: each tf pair (the child in its parent), and each quaternion at any "
    "depth of a topic's type, is a series; an Imu gives its gyro too. Each pose of a list, as in a Path, is a row. "
    "px4_msgs' `q` is scalar first; another array of four is offered `as wxyz` and `as xyzw`. Channels in JSON or "
    "Protobuf are left out. Messages stream, but a ROS 1 bag's index is held whole",
    recognises,
    series=series,
    mixed_samples=samples,
    library="rosbags",
    extra="ros",
    frames=frames,
)
