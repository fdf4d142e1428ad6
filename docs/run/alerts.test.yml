# Run with: promtool test rules alerts.test.yml
rule_files: [alerts.yml]

tests:
  - name: the first INTERNAL, purge and large Delete of an old process
    interval: 1m
    input_series:
      - { series: 'process_start_time_seconds{instance="a"}', values: 0x50 }
      - series: 'bookstore_calls_total{instance="a", method="GetBook", code="INTERNAL"}'
        values: 0x19 1x30
      - series: 'bookstore_trash_resources_total{instance="a", action="purge", type="book"}'
        values: 0x19 1x30
      - series: 'bookstore_trash_resources_total{instance="a", action="delete", type="publisher"}'
        values: 0x9 1x9 2x30
      - series: 'bookstore_trash_children_total{instance="a", action="delete", type="publisher"}'
        values: 0x9 3x9 321x30
    promql_expr_test:
      - { eval_time: 19m, expr: &firing 'count by (alertname) (ALERTS{alertstate="firing"})' }
      - eval_time: 20m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="BookstoreInternalError"}', value: 1 }
          - { labels: '{alertname="BookstorePurged"}', value: 1 }
          - { labels: '{alertname="BookstoreManyDeleted"}', value: 1 }
      - { eval_time: 35m, expr: *firing }

  - name: an INTERNAL and a purge before the first scrape
    interval: 1m
    input_series:
      - { series: 'process_start_time_seconds{instance="a"}', values: 0x20 }
      - series: 'bookstore_calls_total{instance="a", method="GetBook", code="INTERNAL"}'
        values: 1x20
      - series: 'bookstore_trash_resources_total{instance="a", action="purge", type="book"}'
        values: 1x20
    promql_expr_test:
      - eval_time: 1m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="BookstoreInternalError"}', value: 1 }
          - { labels: '{alertname="BookstorePurged"}', value: 1 }
      - { eval_time: 15m, expr: *firing }

  - name: two instances do not count one trash twice
    interval: 1m
    input_series:
      - { series: 'bookstore_trash_expiring_resources{instance="a", type="p"}', values: 1 2 }
      - { series: 'bookstore_trash_expiring_resources{instance="b", type="p"}', values: 1 2 }
      - { series: 'bookstore_trash_expiring_children{instance="a", type="p"}', values: 60 378 }
      - { series: 'bookstore_trash_expiring_children{instance="b", type="p"}', values: 60 378 }
    promql_expr_test:
      - { eval_time: 0m, expr: *firing }
      - eval_time: 1m
        expr: *firing
        exp_samples: [{ labels: '{alertname="BookstoreManyExpiring"}', value: 1 }]

  - name: a busy hour with an election is no trouble, and a bad hour is
    interval: 1m
    input_series:
      - { series: bookstore_database_up, values: 1x29 0 1x29 0x70 }
      - { series: bookstore_job_backlog, values: 5x49 0x9 5x70 }
      - { series: bookstore_calls_in_flight, values: 500x59 9000x70 }
      - { series: 'bookstore_calls_total{code="OK"}', values: 0+1000x130 }
      - { series: 'bookstore_calls_total{code="UNAVAILABLE"}', values: 0+10x59 600+100x70 }
      - { series: 'bookstore_call_seconds_bucket{method="M", le="1"}', values: 0+100x59 6000+90x70 }
      - { series: 'bookstore_call_seconds_bucket{method="M", le="5"}', values: 0+100x130 }
      - { series: 'bookstore_call_seconds_bucket{method="M", le="+Inf"}', values: 0+100x130 }
      - { series: 'bookstore_batch_size_count{kind="write"}', values: 0+10x130 }
      - { series: 'bookstore_batch_size_sum{kind="write"}', values: 0+100x59 6000+1280x70 }
      - { series: 'bookstore_retries_total{cause="conflict"}', values: 0+1x59 60+5x70 }
    promql_expr_test:
      - { eval_time: 30m, expr: *firing }
      - { eval_time: 59m, expr: *firing }
      - eval_time: 125m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="BookstoreDatabaseDown"}', value: 1 }
          - { labels: '{alertname="BookstoreJobsStuck"}', value: 1 }
          - { labels: '{alertname="BookstoreNearMaxCalls"}', value: 1 }
          - { labels: '{alertname="BookstoreCallsFail"}', value: 1 }
          - { labels: '{alertname="BookstoreSlowCalls"}', value: 1 }
          - { labels: '{alertname="BookstoreBatchesFull"}', value: 1 }
          - { labels: '{alertname="BookstoreConflicts"}', value: 1 }

  - name: a listener that keeps failing, and one that failed once
    interval: 5m
    input_series:
      - {
          series: 'bookstore_listener_deliveries_total{listener="files", result="failed"}',
          values: 0+1x12,
        }
      - {
          series: 'bookstore_listener_deliveries_total{listener="index", result="failed"}',
          values: 0 1x12,
        }
    promql_expr_test:
      - { eval_time: 20m, expr: *firing }
      - eval_time: 50m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="BookstoreListenerFailing"}', value: 1 }
