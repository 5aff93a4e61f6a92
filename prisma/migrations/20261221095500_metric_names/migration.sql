-- Some metrics have a new name, and results now carry both. Those that are stored gain the new one,
-- so that charts, filters and trends can use it throughout.
DO $$
DECLARE
  renamed record;
BEGIN
  FOR renamed IN
    SELECT * FROM (VALUES
      ('missedBytes', 'originBytes'),
      ('meanDelay', 'meanStartupDelay'),
      ('medianDelay', 'medianStartupDelay'),
      ('p95Delay', 'p95StartupDelay'),
      ('meanQuality', 'meanQualityShare'),
      ('valuePerHour', 'revenuePerHour'),
      ('addedValuePerHour', 'addedRevenuePerHour'),
      ('totalValue', 'totalRevenue'),
      ('totalAddedValue', 'totalAddedRevenue')
    ) AS names (was, becomes)
  LOOP
    -- Appended as text, which keeps the order of the keys and the digits of the numbers.
    UPDATE "Run"
    SET metrics = format('%s,"%s":%s}', left(metrics::text, -1), renamed.becomes, metrics -> renamed.was)::json
    WHERE metrics -> renamed.was IS NOT NULL AND metrics -> renamed.becomes IS NULL;

    UPDATE "Point"
    SET metrics = format('%s,"%s":%s}', left(metrics::text, -1), renamed.becomes, metrics -> renamed.was)::json,
      bytes = bytes + length(renamed.becomes) + length((metrics -> renamed.was)::text) + 4
    WHERE metrics -> renamed.was IS NOT NULL AND metrics -> renamed.becomes IS NULL;

    INSERT INTO "PointValue" ("experimentId", name, number, text, point)
    SELECT "experimentId", renamed.becomes, number, text, point
    FROM "PointValue"
    WHERE name = renamed.was
    ON CONFLICT DO NOTHING;
  END LOOP;
END $$;
