"""Validating this installation."""

from pathlib import Path
from typing import TYPE_CHECKING

from guardband.api.arguments import Name, language, open_catalogue
from guardband.base.storage import atomic

if TYPE_CHECKING:
    from guardband.validating.checks import Validation


def validate(output: Name | None = None, *, lang: str | None = None, workspace: Name | None = None) -> "Validation":
    """Run the reference cases, and check the workspace and its register.

    `output` (.pdf or .html) gets the certificate, which says so too if the validation failed.
    """
    from guardband.saving import format_of
    from guardband.validating.certificate import FORMATS, certificate
    from guardband.validating.checks import validate_installation

    catalogue, lang = open_catalogue(workspace), language(lang)
    if output is None:
        return validate_installation(catalogue)
    form = format_of(Path(output), FORMATS)
    with atomic(Path(output)) as file:
        validation = validate_installation(catalogue)
        file.write(certificate(validation, catalogue, form, lang))
    return validation
