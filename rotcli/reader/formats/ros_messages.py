"""Where ROS messages keep a rotation. This goes by their fields, so a project's own types are read too."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .base import ACCELERATION, GYRO, Sample, spec

QUATERNION = "geometry_msgs/msg/Quaternion"
POSE = spec("ros:quat:m")
NO_ESTIMATE = -1  # As the first number of an Imu's covariance.


def is_bundle(message: Any) -> bool:
    """Tell whether a message holds many bodies, as those of tf and of Gazebo's states do."""
    is_named = isinstance(getattr(message, "name", None), list) and isinstance(getattr(message, "pose", None), list)
    return is_named or isinstance(getattr(message, "transforms", None), list)


def parts(topic: str, message: Any) -> Iterator[tuple[str, Any]]:
    """Yield each body in a message, with the name of its series."""
    if not is_bundle(message):
        yield topic, message
    elif hasattr(message, "transforms"):
        for part in message.transforms:
            if hasattr(part, "child_frame_id"):  # To tf, "/map" and "map" are one frame.
                yield f"{topic} {part.header.frame_id.lstrip('/')} -> {part.child_frame_id.lstrip('/')}", part
    else:
        for name, part in zip(message.name, message.pose):
            yield f"{topic} {name}", part


def is_imu(part: Any) -> bool:
    return hasattr(part, "angular_velocity_covariance") and hasattr(part, "linear_acceleration")


def has_gyro(part: Any) -> bool:
    return is_imu(part) and (part.angular_velocity_covariance[0] != NO_ESTIMATE or any(_xyz(part.angular_velocity)))


def _pose(part: Any) -> Any:
    """Return the innermost pose or transform, as Odometry's pose.pose; or else the part itself."""
    inner = getattr(part, "pose", getattr(part, "transform", None))
    return _pose(inner) if hasattr(inner, "__msgtype__") else part


def quaternion_field(part: Any) -> Any:
    """Return the part's Quaternion message, or None if its type has none."""
    pose = _pose(part)
    values = (pose, *(getattr(pose, name, None) for name in ("orientation", "rotation", "quaternion", "attitude")))
    return next((value for value in values if getattr(value, "__msgtype__", "") == QUATERNION), None)


def attitude(part: Any) -> list[float] | None:
    """Return x, y, z and w, if they were given. Four zeros are a field that was never set."""
    found = quaternion_field(part)
    if found is None or (is_imu(part) and part.orientation_covariance[0] == NO_ESTIMATE):
        return None
    numbers = [*_xyz(found), found.w]
    return numbers if any(numbers) else None


def _xyz(vector: Any) -> list[float]:
    return [vector.x, vector.y, vector.z]


def sample(part: Any, number: int, received: int) -> Sample:
    """The time is the header's stamp. The bag's own time of receipt stands in where there is no header."""
    data = {"time (ns)": str(received)}
    if hasattr(getattr(part, "header", None), "stamp"):
        stamp = part.header.stamp
        data = {"time (ns)": str(stamp.sec * 10**9 + stamp.nanosec), "received (ns)": str(received)}
    if is_imu(part):
        data |= zip(GYRO, map(repr, _xyz(part.angular_velocity)))
        data |= zip(ACCELERATION, map(repr, _xyz(part.linear_acceleration)))
    pose = _pose(part)
    position = getattr(pose, "position", getattr(pose, "translation", None))
    return Sample(POSE, attitude(part), number, data, _xyz(position) if hasattr(position, "z") else None)
