-- A queue of format 1 after one run over midnight, with three sound recordings and a broken one.
BEGIN TRANSACTION;
CREATE TABLE cacah_queue (format integer NOT NULL, beats bigint NOT NULL);
INSERT INTO "cacah_queue" VALUES(1,1);
CREATE TABLE river_job (
    id integer PRIMARY KEY AUTOINCREMENT,
    args blob NOT NULL DEFAULT (jsonb('{}')),
    attempt integer NOT NULL DEFAULT 0,
    attempted_at timestamp,
    attempted_by blob, -- json
    created_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    errors blob, -- json
    finalized_at timestamp,
    kind text NOT NULL,
    max_attempts integer NOT NULL DEFAULT 25,
    metadata blob NOT NULL DEFAULT (jsonb('{}')),
    priority integer NOT NULL DEFAULT 1,
    queue text NOT NULL DEFAULT 'default',
    state text NOT NULL DEFAULT 'available',
    scheduled_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    tags blob NOT NULL DEFAULT (jsonb('[]')),
    unique_key blob,
    unique_states integer,
    CONSTRAINT finalized_or_finalized_at_null CHECK (
        (finalized_at IS NULL AND state NOT IN ('cancelled', 'completed', 'discarded')) OR
        (finalized_at IS NOT NULL AND state IN ('cancelled', 'completed', 'discarded'))
    ),
    CONSTRAINT priority_in_range CHECK (priority >= 1 AND priority <= 4),
    CONSTRAINT queue_length CHECK (length(queue) > 0 AND length(queue) < 128),
    CONSTRAINT kind_length CHECK (length(kind) > 0 AND length(kind) < 128),
    CONSTRAINT state_valid CHECK (state IN ('available', 'cancelled', 'completed', 'discarded', 'pending', 'retryable', 'running', 'scheduled'))
);
INSERT INTO "river_job" VALUES(1,jsonb('{"step":"detect","output":"/srv/out","name":"north","subject":"/srv/v/20260302_235954.mp4","stamp":"e5ab537ffbb65224","file":"/srv/site.yaml","language":"en","retry_after_ns":10000000000}'),1,'2026-12-21 10:57:17.325',jsonb('["batch:50eedfd08e8f8612"]'),'2026-12-21 10:57:16.492',NULL,'2026-12-21 10:57:26.617','cacah',4,jsonb('{"river:unique_nonce":"49cb22fab181681f","output":{"seconds":4}}'),3,'default','completed','2026-12-21 10:57:16.492',jsonb('["50eedfd08e8f8612"]'),NULL,NULL);
INSERT INTO "river_job" VALUES(2,jsonb('{"step":"detect","output":"/srv/out","name":"north","subject":"/srv/v/20260302_235958.mp4","stamp":"1a2795cf109baa83","file":"/srv/site.yaml","language":"en","retry_after_ns":10000000000}'),1,'2026-12-21 10:57:17.325',jsonb('["batch:50eedfd08e8f8612"]'),'2026-12-21 10:57:16.492',NULL,'2026-12-21 10:57:26.529','cacah',4,jsonb('{"river:unique_nonce":"7de84de17ead5ed5","output":{"seconds":4}}'),3,'default','completed','2026-12-21 10:57:16.492',jsonb('["50eedfd08e8f8612"]'),NULL,NULL);
INSERT INTO "river_job" VALUES(3,jsonb('{"step":"detect","output":"/srv/out","name":"north","subject":"/srv/v/20260303_000002.mp4","stamp":"96b1df8b59298700","file":"/srv/site.yaml","language":"en","retry_after_ns":10000000000}'),1,'2026-12-21 10:57:26.562',jsonb('["batch:50eedfd08e8f8612"]'),'2026-12-21 10:57:16.492',NULL,'2026-12-21 10:57:34.818','cacah',4,jsonb('{"river:unique_nonce":"28a0a6cb5032e25f","output":{"seconds":4}}'),3,'default','completed','2026-12-21 10:57:16.492',jsonb('["50eedfd08e8f8612"]'),NULL,NULL);
INSERT INTO "river_job" VALUES(4,jsonb('{"step":"detect","output":"/srv/out","name":"north","subject":"/srv/v/20260303_001000.mp4","stamp":"a3e480526fa20d87","file":"/srv/site.yaml","language":"en","retry_after_ns":10000000000}'),1,'2026-12-21 10:57:26.635',jsonb('["batch:50eedfd08e8f8612"]'),'2026-12-21 10:57:16.492',NULL,'2026-12-21 10:57:28.284','cacah',4,jsonb('{"river:unique_nonce":"a752fb812c31b92e","output":{"unreadable":"the file has no index, as when the camera lost power or a copy broke off"}}'),3,'default','completed','2026-12-21 10:57:16.492',jsonb('["50eedfd08e8f8612"]'),NULL,NULL);
INSERT INTO "river_job" VALUES(5,jsonb('{"step":"count","output":"/srv/out","name":"north","subject":"2026-03-02","stamp":"82700fb492180caa","file":"/srv/site.yaml","language":"en","period":{"from":"2026-03-02T00:00:00+07:00","to":"2026-03-03T00:00:00+07:00"},"recordings":{"/srv/v/20260302_235954.mp4":"103472@1797850629440546","/srv/v/20260302_235958.mp4":"108493@1797850631572546","/srv/v/20260303_000002.mp4":"120294@1797850633252546"},"retry_after_ns":10000000000}'),1,'2026-12-21 10:57:35.365',jsonb('["batch:50eedfd08e8f8612"]'),'2026-12-21 10:57:35.162',NULL,'2026-12-21 10:57:39.326','cacah',4,jsonb('{"river:unique_nonce":"49ebfe907eb4a4ac","output":{"seconds":6,"vehicles":{"stop":3}}}'),2,'default','completed','2026-12-21 10:57:35.162',jsonb('["50eedfd08e8f8612"]'),NULL,NULL);
INSERT INTO "river_job" VALUES(6,jsonb('{"step":"count","output":"/srv/out","name":"north","subject":"2026-03-03","stamp":"bed46999142a6db9","file":"/srv/site.yaml","language":"en","period":{"from":"2026-03-03T00:00:00+07:00","to":"2026-03-04T00:00:00+07:00"},"recordings":{"/srv/v/20260302_235954.mp4":"103472@1797850629440546","/srv/v/20260302_235958.mp4":"108493@1797850631572546","/srv/v/20260303_000002.mp4":"120294@1797850633252546","/srv/v/20260303_001000.mp4":"5@1797850633292546the file has no index, as when the camera lost power or a copy broke off"},"retry_after_ns":10000000000}'),1,'2026-12-21 10:57:35.365',jsonb('["batch:50eedfd08e8f8612"]'),'2026-12-21 10:57:35.162',NULL,'2026-12-21 10:57:40.367','cacah',4,jsonb('{"river:unique_nonce":"02a8eb5a4dd10cb5","output":{"seconds":6,"vehicles":{"stop":9},"partial":true,"warnings":["20260303_001000.mp4: Nothing of it was counted: the file has no index, as when the camera lost power or a copy broke off."]}}'),2,'default','completed','2026-12-21 10:57:35.162',jsonb('["50eedfd08e8f8612"]'),NULL,NULL);
CREATE TABLE river_leader (
    elected_at timestamp NOT NULL,
    expires_at timestamp NOT NULL,
    leader_id text NOT NULL,
    name text PRIMARY KEY NOT NULL DEFAULT 'default' CHECK (name = 'default'),
    CONSTRAINT name_length CHECK (length(name) > 0 AND length(name) < 128),
    CONSTRAINT leader_id_length CHECK (length(leader_id) > 0 AND length(leader_id) < 128)
);
CREATE TABLE river_migration (
    line text NOT NULL,
    version integer NOT NULL,
    created_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT line_length CHECK (length(line) > 0 AND length(line) < 128),
    CONSTRAINT version_gte_1 CHECK (version >= 1),
    PRIMARY KEY (line, version)
);
INSERT INTO "river_migration" VALUES('main',1,'2026-12-21 10:57:16');
INSERT INTO "river_migration" VALUES('main',2,'2026-12-21 10:57:16');
INSERT INTO "river_migration" VALUES('main',3,'2026-12-21 10:57:16');
INSERT INTO "river_migration" VALUES('main',4,'2026-12-21 10:57:16');
INSERT INTO "river_migration" VALUES('main',5,'2026-12-21 10:57:16');
INSERT INTO "river_migration" VALUES('main',6,'2026-12-21 10:57:16');
INSERT INTO "river_migration" VALUES('main',7,'2026-12-21 10:57:16');
INSERT INTO "river_migration" VALUES('main',8,'2026-12-21 10:57:16');
CREATE TABLE river_notification (
    id integer PRIMARY KEY AUTOINCREMENT,
    created_at timestamp NOT NULL DEFAULT (datetime('now', 'subsec')),
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (length(topic) > 0 AND length(topic) < 128)
);
INSERT INTO "river_notification" VALUES(1,'2026-12-21 10:57:16.510','{"queue": "default"}','river_insert');
INSERT INTO "river_notification" VALUES(2,'2026-12-21 10:57:35.184','{"queue": "default"}','river_insert');
CREATE TABLE river_queue (
    name text PRIMARY KEY NOT NULL,
    created_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    metadata blob NOT NULL DEFAULT (jsonb('{}')),
    paused_at timestamp,
    updated_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP
);
INSERT INTO "river_queue" VALUES('default','2026-12-21 10:57:17.266',jsonb('{}'),NULL,'2026-12-21 10:57:17.266');
CREATE INDEX river_notification_created_at_idx ON river_notification (created_at);
CREATE INDEX river_notification_topic_id_idx ON river_notification (topic, id);
CREATE INDEX river_job_kind ON river_job (kind);
CREATE INDEX river_job_state_and_finalized_at_index ON river_job (state, finalized_at) WHERE finalized_at IS NOT NULL;
CREATE INDEX river_job_prioritized_fetching_index ON river_job (state, queue, priority, scheduled_at, id);
CREATE UNIQUE INDEX river_job_unique_idx ON river_job (unique_key)
    WHERE unique_key IS NOT NULL
        AND unique_states IS NOT NULL
        AND CASE state
            WHEN 'available' THEN unique_states & (1 << 0)
            WHEN 'cancelled' THEN unique_states & (1 << 1)
            WHEN 'completed' THEN unique_states & (1 << 2)
            WHEN 'discarded' THEN unique_states & (1 << 3)
            WHEN 'pending'   THEN unique_states & (1 << 4)
            WHEN 'retryable' THEN unique_states & (1 << 5)
            WHEN 'running'   THEN unique_states & (1 << 6)
            WHEN 'scheduled' THEN unique_states & (1 << 7)
            ELSE 0
        END >= 1;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('river_job',6);
INSERT INTO "sqlite_sequence" VALUES('river_notification',2);
COMMIT;
