ALTER TABLE "Experiment" RENAME COLUMN "cells" TO "attempts";

ALTER TABLE "Point" ADD COLUMN "sampleRate" DOUBLE PRECISION;
