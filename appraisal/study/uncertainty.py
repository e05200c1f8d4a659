"""What is not known for sure about the inputs."""

from typing import Annotated

from appraisal.study.changes import Lever
from appraisal.study.distributions import Distribution
from appraisal.study.section import Group, Item


class Uncertainty(Item):
    lever: Annotated[Lever, Group("Input")]
    distribution: Annotated[Distribution, Group("Distribution")]
