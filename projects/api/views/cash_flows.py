"""Check a cash flow that belongs to no project."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

import appraisal
from projects.api.bodies import body_of
from projects.api.schema import JSON, reference


class AssessCashFlow(APIView):
    @extend_schema(
        summary="Assess a cash flow",
        tags=["cash flows"],
        request={JSON: reference("CashFlow")},
        responses={200: reference("CashFlowAssessment")},
    )
    def post(self, request: Request) -> Response:
        """NPV, IRR with every root, MIRR and both paybacks. Nothing is stored."""
        return Response(appraisal.assess_cash_flow(body_of(request)))
