BEGIN TRANSACTION;
CREATE TABLE datasets (
            id TEXT PRIMARY KEY,
            title TEXT NOT NULL,
            description TEXT NOT NULL,
            recipe TEXT NOT NULL,
            snapshot TEXT,
            updated TEXT NOT NULL,
            warning TEXT NOT NULL DEFAULT ''
        );
INSERT INTO "datasets" VALUES('092338de961a','Plant','2 sensors, 2024-03-04 to 2024-03-04','{"files": [{"digest": "8cbb818e02a4990a71eb02efea949c13d211857fd731b898bf589f86d713bee3", "name": "log.csv"}], "options": {"timezone": "Europe/Berlin", "sensors": {"Spare": {"leave_out": true}}}}','1ba746b97ffcdc99f0123ef89cf3ed198c7d25317ea5a46d1cc68fcb0e530427.parquet','2026-12-21T04:32:37.295742+00:00','');
CREATE TABLE marks (
            dataset_id TEXT NOT NULL,
            id TEXT NOT NULL,
            first TEXT NOT NULL,
            last TEXT NOT NULL,
            sensor TEXT NOT NULL,
            status TEXT NOT NULL,
            note TEXT NOT NULL,
            kept_out INTEGER NOT NULL, fixed_on TEXT, symptom TEXT,
            PRIMARY KEY (dataset_id, id)
        );
INSERT INTO "marks" VALUES('092338de961a','5e2703f9b78b335c','2024-03-04','2024-03-04','Room','confirmed','Window left open',1,NULL,NULL);
INSERT INTO "marks" VALUES('demo-building','8d1c5a7e40b2f963','2025-02-03','2025-03-14','Supply fan','fixed','Override released',0,'2025-03-15','{"check": "schedule_change", "category": "BUILDING", "direction": 1, "schedule": ["WORKING", 79200, 18000], "lasting": true, "ongoing": false, "meter": "Main meter"}');
CREATE TABLE point_corrections (
            dataset_id TEXT NOT NULL,
            scope TEXT NOT NULL,
            subject TEXT NOT NULL,
            role TEXT,
            equipment TEXT,
            example TEXT NOT NULL,
            PRIMARY KEY (dataset_id, scope, subject)
        );
INSERT INTO "point_corrections" VALUES('092338de961a','point','Room','return_air_temp','AHU 1','');
INSERT INTO "point_corrections" VALUES('092338de961a','pattern','Load','',NULL,'Load');
CREATE TABLE sites (dataset_id TEXT PRIMARY KEY, settings TEXT NOT NULL);
INSERT INTO "sites" VALUES('092338de961a','{"holidays": "DE", "reference": "", "price": 0.3, "currency": "EUR"}');
CREATE TABLE streams (name TEXT PRIMARY KEY, definition TEXT NOT NULL);
INSERT INTO "streams" VALUES('line','{"name": "line", "kind": "http", "title": "", "source": "", "topic": "", "per": "step", "features": null, "settings": {"forgetting": 0.999, "standardize": true, "estimate": "conditional", "warm_up": 10}, "keep": 500, "keep_seconds": null, "stale_seconds": null, "webhook": "", "options": {}}');
CREATE TABLE topologies (dataset_id TEXT PRIMARY KEY, parts TEXT NOT NULL);
INSERT INTO "topologies" VALUES('092338de961a','{"nodes": [["Room", 0.0, 0.0], ["Load", 1.0, 2.0]], "edges": [["Room", "Load", false]]}');
CREATE TRIGGER forget_dataset AFTER DELETE ON datasets BEGIN
            DELETE FROM marks WHERE dataset_id = OLD.id;
            DELETE FROM sites WHERE dataset_id = OLD.id;
            DELETE FROM topologies WHERE dataset_id = OLD.id;
        END;
CREATE TRIGGER forget_points AFTER DELETE ON datasets BEGIN
            DELETE FROM point_corrections WHERE dataset_id = OLD.id;
        END;
COMMIT;
PRAGMA user_version = 2;
