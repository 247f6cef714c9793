from django.db import migrations

# The high cost keeps the planner on the index, and off working this out for each row.
FUNCTION = """
CREATE FUNCTION volcal_trigrams(words text) RETURNS text[]
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 100000 AS $$
    SELECT array_agg(DISTINCT substr(folded, start, 3))
    FROM upper(words) folded, generate_series(1, length(folded) - 2) start
$$;
"""


class Migration(migrations.Migration):
    dependencies = [("records", "0002_initial")]
    operations = [migrations.RunSQL(FUNCTION, "DROP FUNCTION volcal_trigrams;")]
