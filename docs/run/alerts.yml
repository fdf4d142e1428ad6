# Prometheus rules for the server. The thresholds are a start; set them to fit your traffic.
groups:
  - name: bookstore
    rules:
      # increase() cannot see what happened before the first scrape of a process, so for a young
      # one these take its whole count.
      - record: bookstore:internal_errors:increase10m
        expr: |
          bookstore_calls_total{code="INTERNAL"}
            and on (job, instance) time() - process_start_time_seconds < 600
          or increase(bookstore_calls_total{code="INTERNAL"}[10m])
      - record: bookstore:trash_resources:increase10m
        expr: |
          bookstore_trash_resources_total
            and on (job, instance) time() - process_start_time_seconds < 600
          or increase(bookstore_trash_resources_total[10m])
      - record: bookstore:trash_children:increase10m
        expr: |
          bookstore_trash_children_total
            and on (job, instance) time() - process_start_time_seconds < 600
          or increase(bookstore_trash_children_total[10m])

      - alert: BookstoreDatabaseDown
        expr: bookstore_database_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: An instance cannot use its database. Its log says why.

      - alert: BookstoreCallsFail
        expr: |
          sum by (job) (
            rate(bookstore_calls_total{code=~"UNAVAILABLE|DEADLINE_EXCEEDED|RESOURCE_EXHAUSTED"}[5m])
          ) / sum by (job) (rate(bookstore_calls_total[5m])) > 0.05
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: Over 5% of calls are unavailable, too late or over a limit.

      - alert: BookstoreInternalError
        expr: sum by (job, method) (bookstore:internal_errors:increase10m) > 0
        labels: { severity: warning }
        annotations:
          summary: A call failed with INTERNAL. The log has the cause.

      - alert: BookstoreManyDeleted
        expr: |
          sum by (job) (
            bookstore:trash_resources:increase10m{action="delete"}
            + bookstore:trash_children:increase10m{action="delete"}
          ) > 100
        labels: { severity: warning }
        annotations:
          summary: Over 100 resources were deleted in ten minutes. They can still be restored.

      - alert: BookstorePurged
        expr: sum by (job, type) (bookstore:trash_resources:increase10m{action="purge"}) > 0
        labels: { severity: info }
        annotations:
          summary: A resource was erased for good. The audit log says by whom.

      # Every instance reports the same trash.
      - alert: BookstoreManyExpiring
        expr: |
          sum by (job) (
            max by (job, type) (bookstore_trash_expiring_resources + bookstore_trash_expiring_children)
          ) > 100
        labels: { severity: warning }
        annotations:
          summary: Over 100 deleted resources expire within a day. Restore or extend what you need.

      - alert: BookstoreJobsStuck
        expr: max by (job) (bookstore_job_backlog) > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: Erasing or a restore has not ended for an hour.

      - alert: BookstoreListenerFailing
        expr: sum by (job, listener) (increase(bookstore_listener_deliveries_total{result="failed"}[10m])) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: A listener has kept failing for half an hour. The log names the change.

      - alert: BookstoreSlowCalls
        expr: |
          histogram_quantile(0.99,
            sum by (job, method, le) (rate(bookstore_call_seconds_bucket{method!="WaitOperation"}[5m]))
          ) > 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: One call in a hundred takes over a second.

      - alert: BookstoreNearMaxCalls
        expr: bookstore_calls_in_flight > 8000
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: An instance is near the default --max-calls.

      - alert: BookstoreBatchesFull
        expr: rate(bookstore_batch_size_sum[5m]) / rate(bookstore_batch_size_count[5m]) > 120
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Batches stay near the default --max-batch, so the instance is saturated.

      - alert: BookstoreConflicts
        expr: |
          sum by (job) (rate(bookstore_retries_total{cause="conflict"}[5m]))
            / sum by (job) (rate(bookstore_batch_size_count{kind="write"}[5m])) > 0.4
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Nearly half of all transactions conflict, as instances write to the same trees.
