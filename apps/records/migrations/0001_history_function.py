from django.db import migrations

FUNCTIONS = """
-- A row's columns, with each member of a JSON object as a column of its own.
CREATE FUNCTION volcal_columns(source jsonb) RETURNS TABLE (key text, value jsonb)
LANGUAGE sql IMMUTABLE AS $$
    SELECT top.key, top.value FROM jsonb_each(source) top
    WHERE jsonb_typeof(top.value) NOT IN ('object', 'null') AND top.value <> '""'
    UNION ALL
    SELECT top.key || '.' || member.key, member.value
    FROM jsonb_each(source) top,
         jsonb_each(CASE jsonb_typeof(top.value) WHEN 'object' THEN top.value END) member
$$;

CREATE FUNCTION volcal_record_change(
    operation text, table_name text, old_row jsonb, new_row jsonb,
    parent_table text, record_column text, ignored text[], hidden text[]
) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO records_change
        (at, actor_id, action, "table", row_id, record_table, record_id, changes)
    SELECT clock_timestamp(),
           nullif(current_setting('volcal.actor', true), '')::bigint,
           operation,
           table_name,
           (coalesce(new_row, old_row) ->> 'id')::bigint,
           parent_table,
           (coalesce(new_row, old_row) ->> record_column)::bigint,
           jsonb_object_agg(key, CASE WHEN key = ANY (hidden) THEN '[null, "(not shown)"]'
                                      ELSE jsonb_build_array(was.value, is_now.value) END)
    FROM volcal_columns(old_row - ignored - 'id') was
    FULL JOIN volcal_columns(new_row - ignored - 'id') is_now USING (key)
    WHERE was.value IS DISTINCT FROM is_now.value
    HAVING count(*) > 0;
END
$$;
"""


class Migration(migrations.Migration):
    operations = [
        migrations.RunSQL(FUNCTIONS, "DROP FUNCTION volcal_record_change, volcal_columns;")
    ]
