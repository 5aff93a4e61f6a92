ALTER TABLE "ScenarioRevision" ADD COLUMN "bytes" INTEGER NOT NULL DEFAULT 0;
UPDATE "ScenarioRevision" SET "bytes" = octet_length("document"::text);

ALTER TABLE "Experiment"
  ADD COLUMN "abridged" JSON,
  ADD COLUMN "definitionBytes" INTEGER NOT NULL DEFAULT 0;
UPDATE "Experiment"
SET "definitionBytes" = octet_length("scenario"::text) + octet_length("params"::text);
