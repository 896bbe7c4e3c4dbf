"""Create the store"""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "component",
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("name_pl", sa.String(), nullable=False),
        sa.Column("manufacturer", sa.String(), nullable=False),
        sa.Column("series", sa.String(), nullable=False),
        sa.Column("common_size", sa.Boolean(), nullable=False),
        sa.Column("dn", sa.Float(), nullable=True),
        sa.Column("bore_mm", sa.Float(), nullable=True),
        sa.Column("outer_diameter_mm", sa.Float(), nullable=True),
        sa.Column("height_mm", sa.Float(), nullable=True),
        sa.Column("depth_mm", sa.Float(), nullable=True),
        sa.Column("setting_unit", sa.String(), nullable=False),
        sa.Column("source", sa.String(), nullable=False),
        sa.Column("note", sa.String(), nullable=False),
        sa.Column("builtin", sa.Boolean(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("search_text", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_component")),
    )
    op.create_table(
        "draft",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("saved_at", sa.String(), nullable=False),
        sa.Column("content", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_draft")),
    )
    op.create_table(
        "project_revision",
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("saved_at", sa.String(), nullable=False),
        sa.Column("note", sa.String(), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("name", "version", name=op.f("pk_project_revision")),
    )
    op.create_table(
        "run",
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("experiment", sa.String(), nullable=False),
        sa.Column("file_name", sa.String(), nullable=False),
        sa.Column("synthetic", sa.Boolean(), nullable=False),
        sa.Column("saved_at", sa.String(), nullable=False),
        sa.Column("options", sa.String(), nullable=False),
        sa.Column("rig", sa.String(), nullable=False),
        sa.Column("result", sa.String(), nullable=False),
        sa.Column("sheet", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_run")),
    )
    op.create_table(
        "store_fact",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_store_fact")),
    )
    op.create_table(
        "component_value",
        sa.Column("component_id", sa.String(), nullable=False),
        sa.Column("builtin", sa.Boolean(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("quantity", sa.String(), nullable=False),
        sa.Column("origin", sa.String(), nullable=False),
        sa.Column("value", sa.Float(), nullable=True),
        sa.Column("low", sa.Float(), nullable=True),
        sa.Column("high", sa.Float(), nullable=True),
        sa.Column("u", sa.Float(), nullable=True),
        sa.Column("dof", sa.Float(), nullable=True),
        sa.Column("u_parts", sa.String(), nullable=False),
        sa.Column("bore_mm", sa.Float(), nullable=True),
        sa.Column("re_min", sa.Float(), nullable=True),
        sa.Column("re_max", sa.Float(), nullable=True),
        sa.Column("setting", sa.String(), nullable=True),
        sa.Column("flow_l_h", sa.Float(), nullable=True),
        sa.Column("speed_rpm", sa.Float(), nullable=True),
        sa.Column("variant", sa.String(), nullable=False),
        sa.Column("alternative", sa.Boolean(), nullable=False),
        sa.Column("correlation", sa.String(), nullable=True),
        sa.Column("parameters", sa.String(), nullable=False),
        sa.Column("includes_pipe", sa.Boolean(), nullable=False),
        sa.Column("run", sa.String(), nullable=True),
        sa.Column("series", sa.String(), nullable=True),
        sa.Column("synthetic", sa.Boolean(), nullable=False),
        sa.Column("source", sa.String(), nullable=False),
        sa.Column("cites", sa.String(), nullable=False),
        sa.Column("directness", sa.String(), nullable=False),
        sa.Column("note", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["component_id"], ["component.id"], name=op.f("fk_component_value_component_id")
        ),
        sa.ForeignKeyConstraint(["run"], ["run.name"], name=op.f("fk_component_value_run")),
        sa.PrimaryKeyConstraint("component_id", "builtin", "position", name=op.f("pk_component_value")),
    )
    with op.batch_alter_table("component_value", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_component_value_run"), ["run"], unique=False)
