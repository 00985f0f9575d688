-- Turns an event table into Sojourn's counts layout. Edit only the first two parts; docs/scale.md explains.
WITH source AS (
  -- t is a number, shown is NULL where the state is missing, and arrival orders rows that share a time.
  SELECT id AS subject, event_time AS t, state AS shown, seq AS arrival FROM events
),
settings AS (
  SELECT 1.0 AS step_length
),
marked AS (
  SELECT subject, t, shown,
    LAG(shown) OVER (PARTITION BY subject ORDER BY t, arrival) AS shown_before,
    ROW_NUMBER() OVER (PARTITION BY subject ORDER BY t, arrival) AS place
  FROM source
  -- A row with no time cannot be put in order, and would otherwise pass for the first or the last.
  WHERE t IS NOT NULL
),
numbered AS (
  -- A repeated state continues its run. A missing one is a run of its own.
  SELECT subject, t, shown, shown_before, place,
    SUM(CASE WHEN shown = shown_before THEN 0 ELSE 1 END)
      OVER (PARTITION BY subject ORDER BY place ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW) AS run
  FROM marked
),
runs AS (
  SELECT subject, run, MIN(shown) AS shown, MIN(t) AS began, MAX(t) AS last_seen,
    MAX(CASE WHEN shown_before IS NULL AND place > 1 THEN 1 ELSE 0 END) AS unknown_start
  FROM numbered
  GROUP BY subject, run
),
linked AS (
  SELECT shown, began, last_seen, unknown_start,
    LEAD(shown) OVER (PARTITION BY subject ORDER BY run) AS next_shown,
    LEAD(began) OVER (PARTITION BY subject ORDER BY run) AS next_began
  FROM runs
),
stays AS (
  -- Lengths are rounded half up, and a stay that ended has at least one step. The factor 1e0 keeps the division from being
  -- one of integers or of short decimals: it is a double, or on PostgreSQL a numeric, and no type name means that on every engine.
  SELECT shown, next_shown,
    CASE
      WHEN unknown_start = 1 THEN NULL
      WHEN next_shown IS NULL THEN FLOOR((last_seen - began) * 1e0 / step_length + 0.500000001)
      ELSE GREATEST(1, FLOOR((next_began - began) * 1e0 / step_length + 0.500000001))
    END AS whole_steps
  FROM linked CROSS JOIN settings
  WHERE shown IS NOT NULL
)
SELECT shown AS state, 0 AS entry, CAST(whole_steps AS BIGINT) AS steps, next_shown AS next, COUNT(*) AS count
FROM stays
GROUP BY shown, whole_steps, next_shown
