"""What the resources share."""

from typing import Any

from rest_framework.permissions import SAFE_METHODS
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.serializers import BaseSerializer
from rest_framework.viewsets import GenericViewSet

from projects.access import Role, get_project
from projects.api.authentication import caller
from projects.models import Project


class Resource(GenericViewSet):
    lookup_value_converter = "int"
    kind: str = Project.Kind.STUDY

    def needed_role(self) -> Role:
        return Role.VIEWER if self.request.method in SAFE_METHODS else Role.EDITOR

    def project(self, need: Role | None = None) -> Project:
        return get_project(caller(self.request), self.kwargs["project_id"], need or self.needed_role(), kind=self.kind)

    def paged(self, rows: Any, serializer: type[BaseSerializer]) -> Response:
        return self.get_paginated_response(serializer(self.paginate_queryset(rows), many=True).data)

    def located(self, data: Any, status: int, route: str, *args: Any) -> Response:
        """An answer that says where the new object is."""
        return Response(data, status, headers={"Location": reverse(f"api:{route}", args, request=self.request)})
