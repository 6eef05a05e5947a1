-- A database of format 1, with one finished plan of examples/catalogue/sales.csv.
BEGIN TRANSACTION;
CREATE TABLE restock_plan_items (plan TEXT NOT NULL, key TEXT NOT NULL, PRIMARY KEY (plan, key));
INSERT INTO "restock_plan_items" VALUES('842d1de71944df2b/pools','');
INSERT INTO "restock_plan_items" VALUES('842d1de71944df2b','b10908cc472b89c80af449a2402ad549043adcad');
INSERT INTO "restock_plan_items" VALUES('842d1de71944df2b','e8f3fc6bc4f4a26c8ec5b998a5adf1036011743a');
INSERT INTO "restock_plan_items" VALUES('842d1de71944df2b','41f9c51ee4e556902c325c332f86b6cfb79fca34');
INSERT INTO "restock_plan_items" VALUES('842d1de71944df2b','b019727fb931bf75b469f0571d087bb97564aba8');
INSERT INTO "restock_plan_items" VALUES('842d1de71944df2b','c1616637259e1cc4b806b368ec795c1d683f5858');
INSERT INTO "restock_plan_items" VALUES('842d1de71944df2b','bdad54b4c3d76977c4edc42b13b5b9292da0fea3');
INSERT INTO "restock_plan_items" VALUES('842d1de71944df2b','b56f7e68bd81230063994ded1b478b1595953a0a');
CREATE TABLE restock_plans (id TEXT PRIMARY KEY, name TEXT NOT NULL, created TEXT NOT NULL, items BIGINT NOT NULL,
			needs TEXT NOT NULL, basis TEXT NOT NULL, finished INTEGER NOT NULL);
INSERT INTO "restock_plans" VALUES('842d1de71944df2b','sales.csv','2026-12-18T05:04:21Z',7,'{"engine revision":"1","optimizer response-surface":"b9123bd9c5dcc147605de76a3837888cadc905295bad35aafafb2b5a392bea4b","policy adaptive":"3e7158897c9593144e264d718d4d12c3706f60eb20f40cfaa77619d9550a9829","policy min-max":"3e7158897c9593144e264d718d4d12c3706f60eb20f40cfaa77619d9550a9829","policy order-up-to":"3e7158897c9593144e264d718d4d12c3706f60eb20f40cfaa77619d9550a9829","policy reorder-point":"3e7158897c9593144e264d718d4d12c3706f60eb20f40cfaa77619d9550a9829","restock program":"89df53876e28cdc610b277af17cfdb8773568d03de02b6597df0e5adad29089e","selector kim-nelson":"5b5826d86c633b1b1761897ff29d173cd547f8c210da07719f202c9267d7c7f9"}','{"Defaults":"costs: {holding: 1, backorder: 9}\nsearch:\n  policies: [order-up-to]\n","Period":"week","Pools":null}',1);
CREATE TABLE restock_results (key TEXT PRIMARY KEY, result TEXT NOT NULL);
INSERT INTO "restock_results" VALUES('41f9c51ee4e556902c325c332f86b6cfb79fca34','{"Planned":{"item":"0030","policy":{"name":"order-up-to","params":{"review_period":1,"order_up_to":125}},"reorder_level":124,"order_up_to":125,"expected":{"cost":82.94871794871794,"fill_rate":1,"demand":13.666666666666666,"unmet":0,"on_hand":82.94871794871794}}}');
INSERT INTO "restock_results" VALUES('b019727fb931bf75b469f0571d087bb97564aba8','{"Planned":{"item":"0040","policy":{"name":"order-up-to","params":{"review_period":1,"order_up_to":141}},"reorder_level":140,"order_up_to":141,"expected":{"cost":68.08974358974359,"fill_rate":0.9821073558648111,"demand":25.794871794871796,"unmet":0.46153846153846156,"on_hand":63.93589743589744}}}');
INSERT INTO "restock_results" VALUES('b10908cc472b89c80af449a2402ad549043adcad','{"Planned":{"item":"0010","policy":{"name":"order-up-to","params":{"review_period":1,"order_up_to":135}},"reorder_level":134,"order_up_to":135,"expected":{"cost":16.23076923076923,"fill_rate":0.9933586337760911,"demand":40.53846153846154,"unmet":0.2692307692307692,"on_hand":13.807692307692308}}}');
INSERT INTO "restock_results" VALUES('b56f7e68bd81230063994ded1b478b1595953a0a','{"Planned":{"item":"0070","policy":{"name":"order-up-to","params":{"order_up_to":0}},"reorder_level":-1,"order_up_to":0,"expected":{"cost":0,"fill_rate":1,"demand":0,"unmet":0,"on_hand":0},"exceptions":["it has had no demand, so it orders nothing"]}}');
INSERT INTO "restock_results" VALUES('bdad54b4c3d76977c4edc42b13b5b9292da0fea3','{"Planned":{"item":"0060","policy":{"name":"order-up-to","params":{"review_period":1,"order_up_to":37}},"reorder_level":36,"order_up_to":37,"expected":{"cost":36.33333333333333,"fill_rate":0.7972222222222222,"demand":4.615384615384615,"unmet":0.9358974358974359,"on_hand":25.025641025641026}}}');
INSERT INTO "restock_results" VALUES('c1616637259e1cc4b806b368ec795c1d683f5858','{"Planned":{"item":"0050","policy":{"name":"order-up-to","params":{"review_period":1,"order_up_to":3}},"reorder_level":2,"order_up_to":3,"expected":{"cost":2.230769230769231,"fill_rate":0.9333333333333333,"demand":0.38461538461538464,"unmet":0.02564102564102564,"on_hand":1.8846153846153846}}}');
INSERT INTO "restock_results" VALUES('e8f3fc6bc4f4a26c8ec5b998a5adf1036011743a','{"Planned":{"item":"0020","policy":{"name":"order-up-to","params":{"review_period":1,"order_up_to":155}},"reorder_level":154,"order_up_to":155,"expected":{"cost":58.84615384615384,"fill_rate":0.945631067961165,"demand":39.61538461538461,"unmet":2.1538461538461537,"on_hand":39.46153846153846}}}');
CREATE TABLE restock_schema (version INTEGER PRIMARY KEY);
INSERT INTO "restock_schema" VALUES(1);
CREATE TABLE restock_workers (id TEXT PRIMARY KEY, beat BIGINT NOT NULL, state TEXT NOT NULL);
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
INSERT INTO "river_migration" VALUES('main',1,'2026-12-18 05:04:21');
INSERT INTO "river_migration" VALUES('main',2,'2026-12-18 05:04:21');
INSERT INTO "river_migration" VALUES('main',3,'2026-12-18 05:04:21');
INSERT INTO "river_migration" VALUES('main',4,'2026-12-18 05:04:21');
INSERT INTO "river_migration" VALUES('main',5,'2026-12-18 05:04:21');
INSERT INTO "river_migration" VALUES('main',6,'2026-12-18 05:04:21');
INSERT INTO "river_migration" VALUES('main',7,'2026-12-18 05:04:21');
INSERT INTO "river_migration" VALUES('main',8,'2026-12-18 05:04:21');
CREATE TABLE river_notification (
    id integer PRIMARY KEY AUTOINCREMENT,
    created_at timestamp NOT NULL DEFAULT (datetime('now', 'subsec')),
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (length(topic) > 0 AND length(topic) < 128)
);
INSERT INTO "river_notification" VALUES(1,'2026-12-18 05:04:21.236','{"queue": "restock_842d1de71944df2b"}','river_insert');
CREATE TABLE river_queue (
    name text PRIMARY KEY NOT NULL,
    created_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
    metadata blob NOT NULL DEFAULT (jsonb('{}')),
    paused_at timestamp,
    updated_at timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP
);
INSERT INTO "river_queue" VALUES('restock_idle','2026-12-18 05:04:21.229',X'0C',NULL,'2026-12-18 05:04:21.229');
INSERT INTO "river_queue" VALUES('restock_842d1de71944df2b','2026-12-18 05:04:21.232',X'0C',NULL,'2026-12-18 05:04:21.232');
CREATE INDEX restock_plan_items_by_key ON restock_plan_items (key);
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
INSERT INTO "sqlite_sequence" VALUES('river_job',1);
INSERT INTO "sqlite_sequence" VALUES('river_notification',1);
COMMIT;
