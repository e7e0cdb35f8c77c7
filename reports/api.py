"""Reports in `/api/v1/`: a job makes a draft, and issuing the draft freezes it."""

from pathlib import Path
from typing import Any

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from facilities.access import Access
from facilities.api.base import FacilityResource, StrictSerializer
from facilities.api.fields import Moment, text
from facilities.api.protocol import Listed
from facilities.services.seen_jobs import jobs_seen_by
from ledger.files import path_of
from ledger.models import Attachment, Job
from reports import services
from reports.issued import Standing, State, issued_from
from reports.kinds import KINDS
from reports.models import IssuedReport, Output

_BYTES = "application/octet-stream"


class JobSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    title = text()
    state = serializers.ChoiceField(Job.State.values)
    percent = serializers.IntegerField()
    message = text("What is happening, or why it failed.")
    draft = serializers.SerializerMethodField(help_text="The draft that it made.")

    def get_draft(self, job: Job) -> int | None:
        output = services.output_of(job)
        return output.pk if output and output.is_report else None


class _KindField(serializers.ChoiceField):
    """Each serializer makes its own copy, and so offers the kinds of the rules as they are then."""

    def __init__(self) -> None:
        super().__init__(list(KINDS))


class ReportRequestSerializer(StrictSerializer):
    kind = _KindField()
    start = serializers.DateField()
    end = serializers.DateField()


class IssueSerializer(StrictSerializer):
    reason = serializers.CharField(required=False, allow_blank=True, help_text="Needed for a new revision.")


class _AboutSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    kind = _KindField()
    title = text()
    start = serializers.DateField()
    end = serializers.DateField()
    status = text("Its conclusion in one word.")
    journal_position = serializers.IntegerField(help_text="The last change that it takes in.")


class ChecklistItemSerializer(serializers.Serializer[Any]):
    text = text()
    done = serializers.BooleanField()


class DraftSerializer(_AboutSerializer):
    checklist = ChecklistItemSerializer(
        many=True, help_text="What to look at before issuing. None of it prevents that."
    )
    conclusion = serializers.ListField(child=text())
    report = serializers.SerializerMethodField(help_text="The report that was issued from it.")

    def get_report(self, draft: Output) -> int | None:
        return issued.pk if (issued := issued_from(draft)) else None


class ReportSerializer(_AboutSerializer):
    revision = serializers.IntegerField()
    state = serializers.ChoiceField(
        [state.value for state in State], help_text="Whether a later change has outdated it."
    )
    issued_at = Moment()
    conclusion = text()
    journal_hash = text()
    pdf_sha256 = text(source="pdf")
    xlsx_sha256 = text(source="workbook")


class Jobs(FacilityResource):
    serializer_class = JobSerializer
    queryset = Job.everywhere.none()

    @extend_schema(summary="Read a job's progress")
    def retrieve(self, request: Request, **address: int) -> Response:
        job = get_object_or_404(jobs_seen_by(self.facility, self.actor), pk=address["id"])
        return Response(self.get_serializer(job).data)


class _WithFiles(FacilityResource):
    def file(self, file_format: str) -> tuple[Path, str]:
        """Where it lies, and its name."""
        raise NotImplementedError

    def _download(self, file_format: str) -> FileResponse:
        path, name = self.file(file_format)
        return FileResponse(path.open("rb"), as_attachment=True, filename=name, content_type=_BYTES)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)  # a download may be asked for by its own type

    @extend_schema(summary="Download its PDF", responses={(200, _BYTES): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def pdf(self, request: Request, **address: int) -> FileResponse:
        return self._download("pdf")

    @extend_schema(summary="Download its workbook", responses={(200, _BYTES): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def xlsx(self, request: Request, **address: int) -> FileResponse:
        return self._download("xlsx")


class Drafts(_WithFiles):
    serializer_class = DraftSerializer
    queryset = Output.everywhere.none()

    @property
    def write_access(self) -> Access:  # type: ignore[override]
        return Access.READ if self.action == "create" else Access.MANAGE

    def get_object(self) -> Output:
        return get_object_or_404(Output.seen_by(self.facility, self.actor), pk=self.kwargs["id"], kind__in=list(KINDS))

    def file(self, file_format: str) -> tuple[Path, str]:
        if not (path := self.get_object().files().get(file_format)):
            raise Http404("This draft's files have been cleared away. Make it again.")
        return path, path.name

    @extend_schema(summary="Start making a draft", request=ReportRequestSerializer, responses={202: JobSerializer})
    def create(self, request: Request, **address: int) -> Response:
        asked = self.body(ReportRequestSerializer)
        return _accepted(services.start_report(facility=self.facility, actor=self.actor, **asked))

    @extend_schema(summary="Read a draft")
    def retrieve(self, request: Request, **address: int) -> Response:
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(summary="Start issuing it", request=IssueSerializer, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def issue(self, request: Request, **address: int) -> Response:
        draft, asked = self.get_object(), self.body(IssueSerializer)
        return _accepted(services.start_issue(facility=self.facility, actor=self.actor, draft=draft, **asked))


def _accepted(job: Job) -> Response:
    job.refresh_from_db()
    return Response(JobSerializer(job).data, status=202)


def _described(standing: Standing) -> dict[str, Any]:
    report, state = standing
    return {**vars(report), "state": state.value, "issued_at": report.event.at, "place": f"{report.pk:020}"}


class Reports(_WithFiles):
    serializer_class = ReportSerializer
    queryset = IssuedReport.everywhere.none()

    def get_object(self) -> IssuedReport:
        return get_object_or_404(IssuedReport.current(self.facility), pk=self.kwargs["id"])

    def file(self, file_format: str) -> tuple[Path, str]:
        report = self.get_object()
        sha256 = report.pdf if file_format == "pdf" else report.workbook
        return path_of(sha256), Attachment.of(self.facility).filter(sha256=sha256).earliest("id").name

    @extend_schema(summary="List issued reports, every revision")
    def list(self, request: Request, **address: int) -> Response:
        return self.page(Listed(map(_described, services.list_issued(self.facility))))

    @extend_schema(summary="Read an issued report")
    def retrieve(self, request: Request, **address: int) -> Response:
        report = self.get_object()
        standing = next(each for each in services.list_issued(self.facility) if each.report == report)
        return Response(self.get_serializer(_described(standing)).data)
