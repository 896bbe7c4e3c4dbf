"""Describe forms, pipe systems, widths, setting steps and proportional bands"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("component", sa.Column("form", sa.String(), nullable=False, server_default=""))
    op.add_column("component", sa.Column("pipe_systems", sa.String(), nullable=False, server_default=""))
    op.add_column("component", sa.Column("width_mm", sa.Float(), nullable=True))
    op.add_column("component", sa.Column("setting_step", sa.Float(), nullable=True))
    op.add_column("component_value", sa.Column("p_band_k", sa.Float(), nullable=True))
