ALTER TABLE "Experiment"
  ADD COLUMN "warnings" JSON,
  ADD COLUMN "cells" JSON,
  ADD COLUMN "evaluations" INTEGER,
  ADD COLUMN "best" JSON;

ALTER TABLE "Run" ADD COLUMN "remarks" JSON;

ALTER TABLE "Point" ADD COLUMN "warnings" JSON;
