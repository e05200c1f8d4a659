"""Small forms that are not part of a study's inputs."""
