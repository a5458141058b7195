#include "store/connection.h"

/* Step N takes a file from format N to N + 1. A released step is never edited. Each has the log's
 * table apart from the rest, since salvage needs that alone. */
typedef struct step {
    const char *log, *rest;
} step;

static const step steps[KITH_FORMAT_VERSION] = {
    {"CREATE TABLE log (\n"
     "  id INTEGER PRIMARY KEY,\n"
     "  action TEXT NOT NULL,    -- answer, retract, requeue, note, undo, redo\n"
     "  origin TEXT NOT NULL,    -- asked, recheck, own, imported\n"
     "  node_a TEXT NOT NULL,\n"
     "  node_b TEXT NOT NULL,\n"
     "  answer TEXT NOT NULL,    -- must-link, cannot-link, skip\n"
     "  annotator TEXT NOT NULL, -- whose word it is\n"
     "  actor TEXT NOT NULL,     -- who made the entry\n"
     "  at TEXT NOT NULL,\n"
     "  note TEXT NOT NULL,\n"
     "  reason TEXT NOT NULL,\n"
     "  target INTEGER,          -- the entry that an undo or redo switches\n"
     "  checksum INTEGER NOT NULL);\n",
     "CREATE INDEX log_by_target ON log (target) WHERE target IS NOT NULL;\n"
     "CREATE TRIGGER log_is_never_changed BEFORE UPDATE ON log\n"
     "  BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;\n"
     "CREATE TRIGGER log_is_never_cut BEFORE DELETE ON log\n"
     "  BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;\n"
     "CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;\n"
     "CREATE TABLE blobs (\n"
     "  name TEXT NOT NULL,\n"
     "  part INTEGER NOT NULL,\n"
     "  checksum INTEGER NOT NULL,\n"
     "  data BLOB NOT NULL,\n"
     "  PRIMARY KEY (name, part));\n"
     "CREATE VIEW answers AS -- each annotator's standing word on each pair\n"
     "  SELECT node_a, node_b, answer, annotator, at AS answered_at FROM (\n"
     "    SELECT max(id), action, answer, annotator, at,\n"
     "           min(node_a, node_b) AS node_a, max(node_a, node_b) AS node_b\n"
     "    FROM log AS entry\n"
     "    WHERE action IN ('answer', 'retract', 'requeue')\n"
     "      AND NOT (origin = 'recheck' AND answer = 'skip')\n"
     "      AND 'undo' IS NOT (SELECT action FROM log WHERE target = entry.id\n"
     "                         ORDER BY id DESC LIMIT 1)\n"
     "    GROUP BY min(node_a, node_b), max(node_a, node_b), annotator)\n"
     "  WHERE action = 'answer';\n"
     "CREATE VIEW constraints AS -- in force: the majority holds, and a tie is none\n"
     "  SELECT node_a, node_b,\n"
     "         CASE WHEN same > different THEN 'must-link' ELSE 'cannot-link' END AS relation,\n"
     "         same, different\n"
     "  FROM (SELECT node_a, node_b, sum(answer = 'must-link') AS same,\n"
     "               sum(answer = 'cannot-link') AS different\n"
     "        FROM answers GROUP BY node_a, node_b)\n"
     "  WHERE same <> different;\n"},

    {"ALTER TABLE log ADD kind TEXT NOT NULL DEFAULT 'pair';\n"
     "ALTER TABLE log ADD community INTEGER;\n"
     "ALTER TABLE log ADD other INTEGER;\n"
     "ALTER TABLE log ADD text TEXT NOT NULL DEFAULT '';\n"
     "ALTER TABLE log ADD nodes TEXT NOT NULL DEFAULT '';\n"
     "ALTER TABLE log ADD continues INTEGER NOT NULL DEFAULT 0;\n",
     "DROP VIEW constraints;\n"
     "DROP VIEW answers;\n"
     "CREATE VIEW statements AS -- each annotator's standing word on each topic\n"
     "  SELECT id, kind, node_a, node_b, community, other, text, answer, ruling, annotator,\n"
     "         at AS answered_at FROM (\n"
     "    SELECT max(id) AS id, action, kind, community, other, text, answer, annotator, at,\n"
     "           origin = 'ruling' AS ruling,\n"
     "           iif(kind = 'pair', min(node_a, node_b), node_a) AS node_a,\n"
     "           iif(kind = 'pair', max(node_a, node_b), node_b) AS node_b\n"
     "    FROM log AS entry\n"
     "    WHERE action IN ('answer', 'state', 'retract', 'requeue') AND kind <> 'anchor'\n"
     "      AND NOT (origin = 'recheck' AND answer = 'skip')\n"
     "      AND 'undo' IS NOT (SELECT action FROM log WHERE target = entry.id\n"
     "                         ORDER BY id DESC LIMIT 1)\n"
     "    GROUP BY kind, min(node_a, node_b), max(node_a, node_b), community,\n"
     "             iif(kind = 'nest', 0, other), annotator, origin = 'ruling')\n"
     "  WHERE action IN ('answer', 'state');\n"
     "CREATE VIEW answers AS -- each annotator's standing word on each pair\n"
     "  SELECT node_a, node_b, answer, annotator, answered_at FROM statements\n"
     "  WHERE kind = 'pair' AND NOT ruling;\n"
     "CREATE VIEW constraints AS -- the last ruling holds, else the majority; a tie is none\n"
     "  SELECT node_a, node_b,\n"
     "         coalesce((SELECT answer FROM log WHERE id = ruled),\n"
     "                  iif(same > different, 'must-link', 'cannot-link')) AS relation,\n"
     "         same, different\n"
     "  FROM (SELECT node_a, node_b, max(iif(ruling, id, NULL)) AS ruled,\n"
     "               sum(answer = 'must-link' AND NOT ruling) AS same,\n"
     "               sum(answer = 'cannot-link' AND NOT ruling) AS different\n"
     "        FROM statements WHERE kind = 'pair' GROUP BY node_a, node_b)\n"
     "  WHERE (ruled OR same <> different) AND relation <> 'skip';\n"},
};

int kith_store_create_log(sqlite3 *db)
{
    int code = SQLITE_OK;
    for (size_t i = 0; code == SQLITE_OK && i < KITH_COUNT(steps); i++)
        code = sqlite3_exec(db, steps[i].log, NULL, NULL, NULL);
    return code;
}

int kith_store_migrate(sqlite3 *db, int32_t version)
{
    int code = SQLITE_OK;
    for (; code == SQLITE_OK && version < KITH_FORMAT_VERSION; version++) {
        char *sql = sqlite3_mprintf(
            "BEGIN; %s %s PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT",
            steps[version].log, steps[version].rest, KITH_APPLICATION_ID, version + 1);
        code = sql ? sqlite3_exec(db, sql, NULL, NULL, NULL) : SQLITE_NOMEM;
        sqlite3_free(sql);
    }
    return code;
}
