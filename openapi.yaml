openapi: 3.0.1
info:
  description: |-
    Describe your choices once. Then tell Tack what happened, and ask it what to do next.

    To try it, run **POST /api/v1/sessions** with one of its numbered examples, and then the requests that have an example of the same number: 1 and 2 under Rounds, and 3 and 4 under Clock. In a path, the id `latest` means the newest session or MDP. Programs should use real ids.
  title: Tack
  version: 1.0.0
servers:
- url: /
security:
- apiKey: []
- {}
tags:
- description: A session is one learner on one MDP.
  name: Sessions
- description: "The loop of a model with `every`: readings, forecasts and decisions\
    \ by their time."
  name: Clock
- description: The loop of any other model.
  name: Rounds
- description: "What a session has lost, and against what."
  name: History
- description: An MDP never changes. Several sessions can share one.
  name: MDPs
paths:
  /api/v1/algorithms:
    get:
      operationId: listAlgorithms
      responses:
        "200":
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/AlgorithmInfo"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List the algorithms, with their models, options and guarantees"
      tags:
      - Sessions
  /api/v1/mdps:
    get:
      operationId: listMdps
      parameters:
      - in: query
        name: page
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      - in: query
        name: size
        required: false
        schema:
          type: integer
          format: int32
          default: 50
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageMdpSummary"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List the MDPs, newest first"
      tags:
      - MDPs
    post:
      description: "As formulas or rows in JSON or YAML, or as CSV with one transition\
        \ a row. The query parameters other than set are for CSV only."
      operationId: registerMdp
      parameters:
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      - in: query
        name: name
        required: false
        schema:
          type: string
          nullable: true
      - description: "For an MDP as CSV: the first state, or {state: probability}\
          \ as JSON."
        in: query
        name: start
        required: false
        schema:
          type: string
          nullable: true
      - description: "For an MDP as CSV: the states that end an episode."
        in: query
        name: goals
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - in: query
        name: states
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - in: query
        name: actions
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "For an MDP as CSV: the steps of an episode."
        in: query
        name: horizon
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      - description: "For an MDP as CSV: the chance that an episode goes on after\
          \ a step."
        in: query
        name: discount
        required: false
        schema:
          type: number
          format: double
          nullable: true
      - description: "For an MDP as CSV: {state: loss}, as JSON."
        in: query
        name: endLoss
        required: false
        schema:
          type: string
          nullable: true
      - description: "For an MDP as CSV, NAME=HEADER: the column that holds a field,\
          \ such as state."
        in: query
        name: column
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "For an MDP as CSV: how many observations each pair's rows are\
          \ worth."
        in: query
        name: certainty
        required: false
        schema:
          type: number
          format: double
          nullable: true
      - description: "NAME=VALUE: another value for one of the model's parameters."
        in: query
        name: set
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              "1. commute":
                value:
                  name: commute
                  start: home
                  goals:
                  - work
                  transitions:
                  - state: home
                    action: bridge
                    next: bridge
                    loss: 10
                  - state: home
                    action: ferry
                    next: work
                    probability: 0.8
                    loss: 25
                  - state: home
                    action: ferry
                    next: home
                    probability: 0.2
                    loss: 25
                  - state: bridge
                    action: drive
                    next: work
                    loss: 15
              "2. Gymnasium table":
                value:
                  P:
                    "0":
                      "0":
                      - - 1.0
                        - 0
                        - 0
                        - false
                      "1":
                      - - 0.5
                        - 1
                        - 0
                        - false
                      - - 0.5
                        - 0
                        - 0
                        - false
                    "1":
                      "0":
                      - - 1.0
                        - 0
                        - 0
                        - false
                      "1":
                      - - 1.0
                        - 1
                        - 1
                        - true
              "3. pymdptoolbox matrices":
                value:
                  P:
                  - - - 1
                      - 0
                    - - 1
                      - 0
                  - - - 0.2
                      - 0.8
                    - - 0
                      - 1
                  R:
                  - - 1
                    - 0
                  - - 0
                    - 3
                  axes: "action,state,next"
                  discount: 0.9
              "4. a battery that pays a price":
                value:
                  horizon: 3
                  endLoss:
                    full: -2
                  transitions:
                  - state: empty
                    action: hold
                    next: empty
                  - state: empty
                    action: buy
                    next: full
                    per:
                      price: 1
                  - state: full
                    action: hold
                    next: full
                  - state: full
                    action: sell
                    next: empty
                    per:
                      price: -0.9
            schema:
              $ref: "#/components/schemas/MdpRequest"
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema:
              type: string
              format: binary
          application/yaml:
            examples:
              a shop, as formulas:
                value: |
                  state:
                    stock: {from: 0, to: 20}
                  action:
                    order: {from: 0, to: 10}
                  chance:
                    demand: {poisson: 5}
                  next:
                    stock: min(max(stock - demand, 0) + order, 20)
                  loss: max(stock - demand, 0) + 4 * max(demand - stock, 0)
            schema:
              type: string
              example: |
                state:
                  stock: {from: 0, to: 20}
                action:
                  order: {from: 0, to: 10}
                chance:
                  demand: {poisson: 5}
                next:
                  stock: min(max(stock - demand, 0) + order, 20)
                loss: max(stock - demand, 0) + 4 * max(demand - stock, 0)
          text/csv:
            examples:
              machine:
                value: |
                  state,action,next,probability,loss
                  good,run,good,0.9,0
                  good,run,worn,0.1,0
                  worn,run,worn,1,2
                  worn,repair,good,1,5
            schema:
              type: string
              example: |
                state,action,next,probability,loss
                good,run,good,0.9,0
                good,run,worn,0.1,0
                worn,run,worn,1,2
                worn,repair,good,1,5
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MdpResponse"
          description: An earlier attempt with this Idempotency-Key made it.
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MdpResponse"
          description: Created
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Register an MDP
      tags:
      - MDPs
  /api/v1/mdps/{id}:
    delete:
      operationId: deleteMdp
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Delete an MDP that no session uses
      tags:
      - MDPs
    get:
      operationId: getMdp
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: False leaves out pairs and baseLoss.
        in: query
        name: pairs
        required: false
        schema:
          type: boolean
          default: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MdpResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Show an MDP and its analysis
      tags:
      - MDPs
  /api/v1/mdps/{id}/backtest:
    post:
      description: "The body is the history, as CSV or a workbook, or JSON that holds\
        \ it with a long baseline. Nothing is stored. With `Accept: text/csv` the\
        \ answer is a table of the members, or else of the months."
      operationId: backtest
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "NAME=HEADER: the column that holds a signal, feature, pair or\
          \ time. In a backtest, any other name makes a feature."
        in: query
        name: column
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "day-first or month-first, for dates such as 01/02/2024."
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          enum:
          - day-first
          - month-first
      - description: "Whose calendar days count, such as Europe/Berlin."
        in: query
        name: zone
        required: false
        schema:
          type: string
          nullable: true
      - description: "How long a step of the horizon is, where rows are to be averaged."
        in: query
        name: stepMinutes
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      - description: For pairs that the history leaves out.
        in: query
        name: defaultLoss
        required: false
        schema:
          type: number
          format: double
          nullable: true
      - description: The cells are rewards.
        in: query
        name: rewards
        required: false
        schema:
          type: boolean
          nullable: true
      - description: "HEADER=VALUE: keeps only those rows, in a file with several\
          \ series."
        in: query
        name: where
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "hold: a value lasts until the next row of its series."
        in: query
        name: fill
        required: false
        schema:
          type: string
          enum:
          - hold
      - description: "starts or ends: which end of its interval a time is."
        in: query
        name: timesAre
        required: false
        schema:
          type: string
          enum:
          - starts
          - ends
      - description: "The time of day at which a round begins, such as 18:00."
        in: query
        name: roundStart
        required: false
        schema:
          type: string
          nullable: true
      - description: "The signals that were published before their rounds, such as\
          \ day-ahead prices."
        in: query
        name: known
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "Signals whose rows are events, such as sale lines. They are\
          \ added into steps, and a step without one is 0."
        in: query
        name: sum
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals that are the number of rows in a step. They need no column.
        in: query
        name: count
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals whose columns are running totals. A step has its rise.
        in: query
        name: counter
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=NUMBER: what a blank, NaN or absent row stands for, in\
          \ the days that the file touches."
        in: query
        name: missing
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=UNIT: a column's unit, where its header has none. It is\
          \ converted to the model's."
        in: query
        name: unit
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "The sheet of a workbook. Default: the first."
        in: query
        name: sheet
        required: false
        schema:
          type: string
          nullable: true
      - description: "HEADER=VALUE: on a clock, the signals of those rows are lower\
          \ bounds, as sales are when the shelf is empty."
        in: query
        name: atLeast
        required: false
        schema:
          type: string
          nullable: true
      - description: "What you do now: a policy as JSON or CSV, or a formula for each\
          \ action variable."
        in: query
        name: baseline
        required: false
        schema:
          type: string
          nullable: true
      - description: partial adds an auto that sees only its own actions' costs.
        in: query
        name: feedback
        required: false
        schema:
          type: string
          nullable: true
      - description: "NAME=VALUE: another value for one of the model's parameters."
        in: query
        name: set
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "On a clock: learns from the rows before this day, and scores\
          \ from it."
        in: query
        name: from
        required: false
        schema:
          type: string
          nullable: true
      - description: "NAME=13:00: a known signal comes out at that time, for the next\
          \ day. Default: it is known as far as Tack plans."
        in: query
        name: published
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=HEADER: a column of forecasts of a signal."
        in: query
        name: forecast
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: The columns that tell the members of a fleet apart.
        in: query
        name: by
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              a day of the commute, against the ferry:
                value:
                  history: aG9tZTpicmlkZ2UsaG9tZTpmZXJyeSxicmlkZ2U6ZHJpdmUKMTAsMjUsMTUK
                  baseline: c3RhdGUsYWN0aW9uCmhvbWUsZmVycnkK
            schema:
              $ref: "#/components/schemas/BacktestFiles"
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema:
              type: string
              format: binary
          text/csv:
            examples:
              three days of the commute:
                value: |
                  date,home:bridge,home:ferry,bridge:drive
                  2024-03-04,10,25,15
                  2024-03-05,10,25,45
                  2024-03-06,10,25,40
            schema:
              type: string
              example: |
                date,home:bridge,home:ferry,bridge:drive
                2024-03-04,10,25,15
                2024-03-05,10,25,45
                2024-03-06,10,25,40
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/BacktestResult"
            text/csv:
              schema:
                type: string
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Show what each way of deciding would have lost on a history
      tags:
      - MDPs
  /api/v1/mdps/{id}/columns:
    post:
      description: "The body is the history, or its first lines, as CSV."
      operationId: readColumns
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "NAME=HEADER: the column that holds a signal, feature, pair or\
          \ time. In a backtest, any other name makes a feature."
        in: query
        name: column
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "day-first or month-first, for dates such as 01/02/2024."
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          enum:
          - day-first
          - month-first
      - description: "Whose calendar days count, such as Europe/Berlin."
        in: query
        name: zone
        required: false
        schema:
          type: string
          nullable: true
      - description: "How long a step of the horizon is, where rows are to be averaged."
        in: query
        name: stepMinutes
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      - description: For pairs that the history leaves out.
        in: query
        name: defaultLoss
        required: false
        schema:
          type: number
          format: double
          nullable: true
      - description: The cells are rewards.
        in: query
        name: rewards
        required: false
        schema:
          type: boolean
          nullable: true
      - description: "HEADER=VALUE: keeps only those rows, in a file with several\
          \ series."
        in: query
        name: where
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "hold: a value lasts until the next row of its series."
        in: query
        name: fill
        required: false
        schema:
          type: string
          enum:
          - hold
      - description: "starts or ends: which end of its interval a time is."
        in: query
        name: timesAre
        required: false
        schema:
          type: string
          enum:
          - starts
          - ends
      - description: "The time of day at which a round begins, such as 18:00."
        in: query
        name: roundStart
        required: false
        schema:
          type: string
          nullable: true
      - description: "The signals that were published before their rounds, such as\
          \ day-ahead prices."
        in: query
        name: known
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "Signals whose rows are events, such as sale lines. They are\
          \ added into steps, and a step without one is 0."
        in: query
        name: sum
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals that are the number of rows in a step. They need no column.
        in: query
        name: count
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals whose columns are running totals. A step has its rise.
        in: query
        name: counter
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=NUMBER: what a blank, NaN or absent row stands for, in\
          \ the days that the file touches."
        in: query
        name: missing
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=UNIT: a column's unit, where its header has none. It is\
          \ converted to the model's."
        in: query
        name: unit
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "The sheet of a workbook. Default: the first."
        in: query
        name: sheet
        required: false
        schema:
          type: string
          nullable: true
      - description: "HEADER=VALUE: on a clock, the signals of those rows are lower\
          \ bounds, as sales are when the shelf is empty."
        in: query
        name: atLeast
        required: false
        schema:
          type: string
          nullable: true
      - description: "On a clock: learns from the rows before this day, and scores\
          \ from it."
        in: query
        name: from
        required: false
        schema:
          type: string
          nullable: true
      - description: "NAME=13:00: a known signal comes out at that time, for the next\
          \ day. Default: it is known as far as Tack plans."
        in: query
        name: published
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=HEADER: a column of forecasts of a signal."
        in: query
        name: forecast
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: The columns that tell the members of a fleet apart.
        in: query
        name: by
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      requestBody:
        content:
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema:
              type: string
              format: binary
          text/csv:
            examples:
              three days of the commute:
                value: |
                  date,home:bridge,home:ferry,bridge:drive
                  2024-03-04,10,25,15
                  2024-03-05,10,25,45
                  2024-03-06,10,25,40
            schema:
              type: string
              example: |
                date,home:bridge,home:ferry,bridge:drive
                2024-03-04,10,25,15
                2024-03-05,10,25,45
                2024-03-06,10,25,40
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/HistoryColumns"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Show how a history is read: its columns, its rounds and what is left\
        \ out"
      tags:
      - MDPs
  /api/v1/mdps/{id}/plan:
    post:
      description: "As JSON, or as CSV with `format=csv` or `Accept: text/csv`."
      operationId: plan
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      - description: "True adds each state's and each action's least expected loss;\
          \ for infinite horizon, beyond the long-run mean."
        in: query
        name: values
        required: false
        schema:
          type: boolean
          default: false
      - in: query
        name: format
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
      requestBody:
        content:
          application/json:
            examples:
              "1. the MDP's own losses":
                value: {}
              "2. a jam on the commute's bridge":
                value:
                  loss:
                    home:
                      bridge: 10
                      ferry: 25
                    bridge:
                      drive: 40
            schema:
              $ref: "#/components/schemas/PlanRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PlanResponse"
            text/csv:
              schema:
                type: string
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Find the best fixed policy for one loss
      tags:
      - MDPs
  /api/v1/mdps/{id}/transitions:
    get:
      operationId: listTransitions
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: page
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      - in: query
        name: size
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageTransition"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List an MDP's transitions, as they were understood"
      tags:
      - MDPs
  /api/v1/sessions:
    get:
      operationId: listSessions
      parameters:
      - in: query
        name: page
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      - in: query
        name: size
        required: false
        schema:
          type: integer
          format: int32
          default: 50
      - description: "Keeps those whose names hold this text, in any case."
        in: query
        name: search
        required: false
        schema:
          type: string
          default: ""
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageSessionSummary"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List the sessions, newest first"
      tags:
      - Sessions
    post:
      operationId: createSession
      parameters:
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      requestBody:
        content:
          application/json:
            examples:
              "1 commute: rounds, and a loss for each road":
                value:
                  name: my commute
                  mdp:
                    start: home
                    goals:
                    - work
                    transitions:
                    - state: home
                      action: bridge
                      next: bridge
                      loss: 10
                    - state: home
                      action: ferry
                      next: work
                      probability: 0.8
                      loss: 25
                    - state: home
                      action: ferry
                      next: home
                      probability: 0.2
                      loss: 25
                    - state: bridge
                      action: drive
                      next: work
                      loss: 15
              "2 signals: rounds of a day, with a price for each of three steps":
                value:
                  name: my battery
                  mdp:
                    horizon: 3
                    signals:
                    - price
                    parameters:
                      capacity: 2
                    state:
                      charge:
                        from: 0
                        to: capacity
                    action:
                      keep:
                        from: 0
                        to: capacity
                    next:
                      charge: keep
                    loss: (keep - charge) * price
              "3 clock: a store of energy, decided each hour":
                value:
                  name: my store
                  zone: Europe/Berlin
                  baseline: "keep: 0"
                  mdp:
                    every: 1h
                    ahead: 6h
                    signals:
                    - load
                    - price
                    known:
                    - price
                    parameters:
                      capacity: 4
                    state:
                      charge:
                        from: 0
                        to: capacity
                    action:
                      keep:
                        from: 0
                        to: capacity
                    next:
                      charge: keep
                    loss: "max(load + keep - charge, 0) * price"
              "4 fleet: a shop's products, ordered each day":
                value:
                  name: my shop
                  by:
                  - product
                  mdp:
                    every: 1d
                    signals:
                    - demand
                    parameters:
                      margin: 4
                    state:
                      stock:
                        from: 0
                    action:
                      order:
                        from: 0
                    next:
                      stock: "max(stock + order - demand, 0)"
                    loss: "next.stock + margin * max(demand - stock - order, 0)"
              the newest MDP, with a planner:
                value:
                  mdpId: latest
                  algorithm: fading-leader
                  memory: 8
            schema:
              $ref: "#/components/schemas/SessionRequest"
          application/yaml:
            examples:
              a machine, as formulas:
                value: |
                  name: my machine
                  mdp:
                    state: {age: {from: 0, to: 5}}
                    action: {replace: {from: 0, to: 1}}
                    next:
                      age: if(replace, 0, min(age + 1, 5))
                    loss: 10 * replace + age
            schema:
              type: string
              example: |
                name: my machine
                mdp:
                  state: {age: {from: 0, to: 5}}
                  action: {replace: {from: 0, to: 1}}
                  next:
                    age: if(replace, 0, min(age + 1, 5))
                  loss: 10 * replace + age
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SessionResponse"
          description: An earlier attempt with this Idempotency-Key made it.
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SessionResponse"
          description: Created
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Start a session and get its first policy
      tags:
      - Sessions
  /api/v1/sessions/import:
    post:
      operationId: importSession
      parameters:
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      requestBody:
        content:
          application/json:
            examples:
              a commute after one round:
                value:
                  format: tack-session
                  version: 1
                  session:
                    name: my commute
                    settings:
                      algorithm: greedy
                    mdp:
                      states:
                      - home
                      - bridge
                      - work
                      actions:
                      - bridge
                      - ferry
                      - drive
                      firstPair:
                      - 0
                      - 2
                      - 3
                      - 3
                      pairAction:
                      - 0
                      - 1
                      - 2
                      firstOutcome:
                      - 0
                      - 1
                      - 3
                      - 4
                      next:
                      - 1
                      - 2
                      - 0
                      - 2
                      probability:
                      - 1.0
                      - 0.8
                      - 0.2
                      - 1.0
                      start:
                      - 1.0
                      - 0.0
                      - 0.0
                      goals:
                      - 2
                      horizon: 0
                      discount: 1.0
                      baseLoss:
                      - 10.0
                      - 25.0
                      - 15.0
                      warnings: []
                    state:
                    - VEFDSwAAAAEAAAAAAAAABwAAAAAAAAADAAAAAAAAAAA/9AAAAAAAAAAAAAAAAAAAAAAAA0A/QAAAAAAAQD9AAAAAAAAAAAAAAAAAAAAAAAE/8AAAAAAAAAAAAANAJAAAAAAAAEA5AAAAAAAAQEQAAAAAAAAAAAACP/AAAAAAAABAAAAAAAAAAP////4FDHus
                  events:
                  - round: 1
                    loss:
                    - 10.0
                    - 25.0
                    - 40.0
                    weights: AAD//w==
                    expectedLoss: 31.25
                    stationaryLoss: 31.25
                    moved: 0.0
                    cumulativeLoss: 31.25
                  checksum: bd8ce7db
            schema:
              $ref: "#/components/schemas/SessionExport"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SessionResponse"
          description: An earlier attempt with this Idempotency-Key made it.
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SessionResponse"
          description: Created
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Go on with an exported session, under a new id"
      tags:
      - Sessions
  /api/v1/sessions/{id}:
    delete:
      operationId: deleteSession
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Delete a session and its rounds
      tags:
      - Sessions
    get:
      operationId: getSession
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SessionResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Show a session's settings, parameters and experts"
      tags:
      - Sessions
  /api/v1/sessions/{id}/action:
    get:
      operationId: drawAction
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Required unless there is only one. With signals, any state within\
          \ the bounds, such as charge=3.27."
        example: home
        in: query
        name: state
        required: false
        schema:
          type: string
          nullable: true
      - description: Required if the MDP has a horizon. From 0.
        in: query
        name: step
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ActionResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Draw an action from the policy
      tags:
      - Rounds
  /api/v1/sessions/{id}/decisions:
    get:
      description: As CSV it has all pages.
      operationId: listDecisions
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: From the step that holds this time.
        in: query
        name: from
        required: false
        schema:
          type: string
          nullable: true
      - description: Up to this time. A step that begins at it is not included.
        in: query
        name: to
        required: false
        schema:
          type: string
          nullable: true
      - description: "One member of a fleet: each part of its key, in the order of\
          \ by."
        in: query
        name: member
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - in: query
        name: page
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      - in: query
        name: size
        required: false
        schema:
          type: integer
          format: int32
          default: 100
      - in: query
        name: format
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageStepView"
            text/csv:
              schema:
                type: string
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List the decisions, each with its loss"
      tags:
      - Clock
    post:
      description: "It may bring readings and forecasts too, so that a loop is one\
        \ call. A decision uses only the readings from before its step. A fleet's\
        \ members may come as a file, and go back as CSV with `Accept: text/csv`."
      operationId: decide
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Any time within the step, for a body that has none. Default:\
          \ now."
        in: query
        name: time
        required: false
        schema:
          type: string
          nullable: true
      - description: "NAME=HEADER: the column that holds a key, a state variable or\
          \ a parameter."
        in: query
        name: column
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "The sheet of a workbook. Default: the first."
        in: query
        name: sheet
        required: false
        schema:
          type: string
          nullable: true
      - in: query
        name: format
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              "3 clock: what to keep from 8:00":
                value:
                  time: 2024-03-04T08:00
                  state:
                    charge: 0.5
              "4 fleet: what to order":
                value:
                  time: 2024-03-04
                  members:
                  - product: rye
                    stock: 3
                  - product: spelt
                    stock: 0
                    margin: 2
            schema:
              $ref: "#/components/schemas/DecisionRequest"
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema:
              type: string
              format: binary
          text/csv:
            examples:
              "4 fleet: what to order today":
                value: |
                  product,stock
                  rye,3
                  spelt,0
            schema:
              type: string
              example: |
                product,stock
                rye,3
                spelt,0
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DecisionResponse"
            text/csv:
              schema:
                type: string
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Ask what to do in a step
      tags:
      - Clock
  /api/v1/sessions/{id}/episode:
    get:
      operationId: getEpisode
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: True draws one from the policy.
        in: query
        name: sample
        required: false
        schema:
          type: boolean
          default: false
      - description: "A state. Default: where the round starts."
        in: query
        name: start
        required: false
        schema:
          type: string
          nullable: true
      - description: "With a horizon: the rest of the round, from this step."
        in: query
        name: step
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      - description: "The most steps of a drawn episode, or of one that has no end."
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/EpisodeResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Get the likeliest route or schedule of the open round
      tags:
      - Rounds
  /api/v1/sessions/{id}/export:
    get:
      operationId: exportSession
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                type: string
                format: binary
          description: The file.
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Download a whole session as one file
      tags:
      - Sessions
  /api/v1/sessions/{id}/forecasts:
    post:
      description: "Known signals such as day-ahead prices, forecasts of the others,\
        \ and features. As JSON, or as a file with its options."
      operationId: addForecasts
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "NAME=HEADER: the column that holds a signal, feature, pair or\
          \ time. In a backtest, any other name makes a feature."
        in: query
        name: column
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "day-first or month-first, for dates such as 01/02/2024."
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          enum:
          - day-first
          - month-first
      - description: "Whose calendar days count, such as Europe/Berlin."
        in: query
        name: zone
        required: false
        schema:
          type: string
          nullable: true
      - description: "How long a step of the horizon is, where rows are to be averaged."
        in: query
        name: stepMinutes
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      - description: For pairs that the history leaves out.
        in: query
        name: defaultLoss
        required: false
        schema:
          type: number
          format: double
          nullable: true
      - description: The cells are rewards.
        in: query
        name: rewards
        required: false
        schema:
          type: boolean
          nullable: true
      - description: "HEADER=VALUE: keeps only those rows, in a file with several\
          \ series."
        in: query
        name: where
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "hold: a value lasts until the next row of its series."
        in: query
        name: fill
        required: false
        schema:
          type: string
          enum:
          - hold
      - description: "starts or ends: which end of its interval a time is."
        in: query
        name: timesAre
        required: false
        schema:
          type: string
          enum:
          - starts
          - ends
      - description: "The time of day at which a round begins, such as 18:00."
        in: query
        name: roundStart
        required: false
        schema:
          type: string
          nullable: true
      - description: "The signals that were published before their rounds, such as\
          \ day-ahead prices."
        in: query
        name: known
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "Signals whose rows are events, such as sale lines. They are\
          \ added into steps, and a step without one is 0."
        in: query
        name: sum
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals that are the number of rows in a step. They need no column.
        in: query
        name: count
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals whose columns are running totals. A step has its rise.
        in: query
        name: counter
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=NUMBER: what a blank, NaN or absent row stands for, in\
          \ the days that the file touches."
        in: query
        name: missing
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=UNIT: a column's unit, where its header has none. It is\
          \ converted to the model's."
        in: query
        name: unit
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "The sheet of a workbook. Default: the first."
        in: query
        name: sheet
        required: false
        schema:
          type: string
          nullable: true
      - description: "HEADER=VALUE: on a clock, the signals of those rows are lower\
          \ bounds, as sales are when the shelf is empty."
        in: query
        name: atLeast
        required: false
        schema:
          type: string
          nullable: true
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              "3 clock: the price will rise":
                value:
                  forecasts:
                  - time: 2024-03-04T08:00
                    price: 0.1
                  - time: 2024-03-04T09:00
                    price: 0.4
              "4 fleet: a large order of rye is expected":
                value:
                  forecasts:
                  - time: 2024-03-04
                    product: rye
                    demand: 20
            schema:
              $ref: "#/components/schemas/ForecastsRequest"
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema:
              type: string
              format: binary
          text/csv:
            examples:
              "3 clock: the price will rise":
                value: |
                  time,price
                  2024-03-04 08:00,0.1
                  2024-03-04 09:00,0.4
            schema:
              type: string
              example: |
                time,price
                2024-03-04 08:00,0.1
                2024-03-04 09:00,0.4
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ForecastsResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Tell what is known or expected of coming steps
      tags:
      - Clock
  /api/v1/sessions/{id}/hint:
    put:
      operationId: giveHint
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              "1 commute: the bridge is closed":
                value:
                  closed:
                  - state: bridge
                    action: drive
              "1 commute: the bridge will be clear":
                value:
                  hint:
                    home:
                      ferry: 25
                  defaultLoss: 10
              "2 signals: today's prices":
                value:
                  signals:
                    price:
                    - 0.1
                    - 0.4
                    - 0.2
                  certain: true
            schema:
              $ref: "#/components/schemas/HintRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PolicyResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Say what is known of the open round, and get its new policy"
      tags:
      - Rounds
  /api/v1/sessions/{id}/losses:
    post:
      description: The round is on the disk before the answer. A hint is for the next
        round.
      operationId: closeRound
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              "1 commute: by name":
                value:
                  loss:
                    home:
                      bridge: 10
                      ferry: 25
                    bridge:
                      drive: 40
              "1 commute: in the order of pairs":
                value:
                  loss:
                  - 10
                  - 25
                  - 15
              "2 signals: the day's prices":
                value:
                  signals:
                    price:
                    - 0.1
                    - 0.3
                    - 0.2
            schema:
              $ref: "#/components/schemas/LossRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RoundResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Close a round with its loss, and get the next policy"
      tags:
      - Rounds
  /api/v1/sessions/{id}/losses/batch:
    post:
      description: "As JSON, or as CSV with a column for each signal, feature or `state:action`,\
        \ or with a row for each. The query parameters other than policy are for CSV\
        \ only."
      operationId: closeRounds
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: round
        required: false
        schema:
          type: integer
          format: int64
          nullable: true
      - description: "NAME=HEADER: the column that holds a signal, feature, pair or\
          \ time. In a backtest, any other name makes a feature."
        in: query
        name: column
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "day-first or month-first, for dates such as 01/02/2024."
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          enum:
          - day-first
          - month-first
      - description: "Whose calendar days count, such as Europe/Berlin."
        in: query
        name: zone
        required: false
        schema:
          type: string
          nullable: true
      - description: "How long a step of the horizon is, where rows are to be averaged."
        in: query
        name: stepMinutes
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      - description: For pairs that the history leaves out.
        in: query
        name: defaultLoss
        required: false
        schema:
          type: number
          format: double
          nullable: true
      - description: The cells are rewards.
        in: query
        name: rewards
        required: false
        schema:
          type: boolean
          nullable: true
      - description: "HEADER=VALUE: keeps only those rows, in a file with several\
          \ series."
        in: query
        name: where
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "hold: a value lasts until the next row of its series."
        in: query
        name: fill
        required: false
        schema:
          type: string
          enum:
          - hold
      - description: "starts or ends: which end of its interval a time is."
        in: query
        name: timesAre
        required: false
        schema:
          type: string
          enum:
          - starts
          - ends
      - description: "The time of day at which a round begins, such as 18:00."
        in: query
        name: roundStart
        required: false
        schema:
          type: string
          nullable: true
      - description: "The signals that were published before their rounds, such as\
          \ day-ahead prices."
        in: query
        name: known
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "Signals whose rows are events, such as sale lines. They are\
          \ added into steps, and a step without one is 0."
        in: query
        name: sum
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals that are the number of rows in a step. They need no column.
        in: query
        name: count
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals whose columns are running totals. A step has its rise.
        in: query
        name: counter
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=NUMBER: what a blank, NaN or absent row stands for, in\
          \ the days that the file touches."
        in: query
        name: missing
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=UNIT: a column's unit, where its header has none. It is\
          \ converted to the model's."
        in: query
        name: unit
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "The sheet of a workbook. Default: the first."
        in: query
        name: sheet
        required: false
        schema:
          type: string
          nullable: true
      - description: "HEADER=VALUE: on a clock, the signals of those rows are lower\
          \ bounds, as sales are when the shelf is empty."
        in: query
        name: atLeast
        required: false
        schema:
          type: string
          nullable: true
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      - description: "The first round, unless the batch or round says another. It\
          \ makes a retry safe."
        in: query
        name: openRound
        required: false
        schema:
          type: integer
          format: int64
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              "1 commute: three rounds":
                value:
                  losses:
                  - - 10
                    - 25
                    - 15
                  - - 10
                    - 25
                    - 45
                  - - 12
                    - 24
                    - 50
              "2 signals: two days":
                value:
                  signals:
                  - price:
                    - 0.1
                    - 0.3
                    - 0.2
                  - price:
                    - 0.1
                    - 0.4
                    - 0.2
            schema:
              $ref: "#/components/schemas/BatchRequest"
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema:
              type: string
              format: binary
          text/csv:
            examples:
              "1 commute: two rounds":
                value: |
                  home:bridge,home:ferry,bridge:drive
                  10,25,15
                  10,25,45
              "2 signals: a day":
                value: |
                  time,price
                  2024-03-04 00:00,0.1
                  2024-03-04 08:00,0.3
                  2024-03-04 16:00,0.2
            schema:
              type: string
              example: |
                home:bridge,home:ferry,bridge:drive
                10,25,15
                10,25,45
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RoundResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Close several rounds, all or none"
      tags:
      - Rounds
  /api/v1/sessions/{id}/members:
    get:
      operationId: listMembers
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Keeps those whose keys hold this text, in any case."
        in: query
        name: search
        required: false
        schema:
          type: string
          default: ""
      - description: "A key, signal, state or action variable, or cumulativeLoss.\
          \ A minus in front puts the largest first."
        in: query
        name: sort
        required: false
        schema:
          type: string
          nullable: true
      - in: query
        name: page
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      - in: query
        name: size
        required: false
        schema:
          type: integer
          format: int32
          default: 50
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageMemberView"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List a fleet's members, each with its last decision"
      tags:
      - Clock
  /api/v1/sessions/{id}/name:
    put:
      operationId: renameSession
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            examples:
              a new name:
                value:
                  name: my commute
            schema:
              $ref: "#/components/schemas/RenameRequest"
        required: true
      responses:
        "204":
          description: No Content
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Rename a session
      tags:
      - Sessions
  /api/v1/sessions/{id}/outlook:
    get:
      description: "The plan is made afresh from the last decision's state, and nothing\
        \ is stored."
      operationId: showOutlook
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "In a fleet: each part of a member's key, in the order of by."
        in: query
        name: member
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Outlook"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Show the last steps and the plan, with the spread of the forecasts"
      tags:
      - Clock
  /api/v1/sessions/{id}/parameters:
    put:
      description: "What was learnt of the signals stays, and so do past losses. The\
        \ answer has all the parameters."
      operationId: setParameters
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              "2 signals: a larger battery":
                value:
                  capacity: 3
              "3 clock: a larger store":
                value:
                  capacity: 8
              "4 fleet: a higher margin":
                value:
                  margin: 6
            schema:
              type: object
              additionalProperties:
                type: number
                format: double
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: number
                  format: double
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Change some of the model's parameters, from now on"
      tags:
      - Sessions
  /api/v1/sessions/{id}/policy:
    get:
      description: "As JSON, or as CSV with `format=csv` or `Accept: text/csv`."
      operationId: getPolicy
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      - in: query
        name: format
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PolicyResponse"
            text/csv:
              schema:
                type: string
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Get the open round and its policy
      tags:
      - Rounds
  /api/v1/sessions/{id}/readings:
    delete:
      description: "Their decisions stay, and are no longer charged."
      operationId: deleteReadings
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: From the step that holds this time.
        in: query
        name: from
        required: false
        schema:
          type: string
          nullable: true
      - description: Up to this time. A step that begins at it is not included.
        example: 2024-03-02
        in: query
        name: to
        required: false
        schema:
          type: string
          nullable: true
      - description: "One member of a fleet: each part of its key, in the order of\
          \ by."
        in: query
        name: member
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      responses:
        "204":
          description: No Content
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Remove the readings of some steps
      tags:
      - Clock
    get:
      description: As CSV it has all pages.
      operationId: listReadings
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: From the step that holds this time.
        in: query
        name: from
        required: false
        schema:
          type: string
          nullable: true
      - description: Up to this time. A step that begins at it is not included.
        in: query
        name: to
        required: false
        schema:
          type: string
          nullable: true
      - description: "One member of a fleet: each part of its key, in the order of\
          \ by."
        in: query
        name: member
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - in: query
        name: page
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      - in: query
        name: size
        required: false
        schema:
          type: integer
          format: int32
          default: 100
      - in: query
        name: format
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageNamedRow"
            text/csv:
              schema:
                type: string
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List the readings, step by step"
      tags:
      - Clock
    post:
      description: "As JSON, or as a history file with its options. A value replaces\
        \ only that signal at that time. Another value for the same time is a correction,\
        \ and counts as if it had been right from the start."
      operationId: addReadings
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "NAME=HEADER: the column that holds a signal, feature, pair or\
          \ time. In a backtest, any other name makes a feature."
        in: query
        name: column
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "day-first or month-first, for dates such as 01/02/2024."
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          enum:
          - day-first
          - month-first
      - description: "Whose calendar days count, such as Europe/Berlin."
        in: query
        name: zone
        required: false
        schema:
          type: string
          nullable: true
      - description: "How long a step of the horizon is, where rows are to be averaged."
        in: query
        name: stepMinutes
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      - description: For pairs that the history leaves out.
        in: query
        name: defaultLoss
        required: false
        schema:
          type: number
          format: double
          nullable: true
      - description: The cells are rewards.
        in: query
        name: rewards
        required: false
        schema:
          type: boolean
          nullable: true
      - description: "HEADER=VALUE: keeps only those rows, in a file with several\
          \ series."
        in: query
        name: where
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "hold: a value lasts until the next row of its series."
        in: query
        name: fill
        required: false
        schema:
          type: string
          enum:
          - hold
      - description: "starts or ends: which end of its interval a time is."
        in: query
        name: timesAre
        required: false
        schema:
          type: string
          enum:
          - starts
          - ends
      - description: "The time of day at which a round begins, such as 18:00."
        in: query
        name: roundStart
        required: false
        schema:
          type: string
          nullable: true
      - description: "The signals that were published before their rounds, such as\
          \ day-ahead prices."
        in: query
        name: known
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "Signals whose rows are events, such as sale lines. They are\
          \ added into steps, and a step without one is 0."
        in: query
        name: sum
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals that are the number of rows in a step. They need no column.
        in: query
        name: count
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: Signals whose columns are running totals. A step has its rise.
        in: query
        name: counter
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=NUMBER: what a blank, NaN or absent row stands for, in\
          \ the days that the file touches."
        in: query
        name: missing
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "NAME=UNIT: a column's unit, where its header has none. It is\
          \ converted to the model's."
        in: query
        name: unit
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "The sheet of a workbook. Default: the first."
        in: query
        name: sheet
        required: false
        schema:
          type: string
          nullable: true
      - description: "HEADER=VALUE: on a clock, the signals of those rows are lower\
          \ bounds, as sales are when the shelf is empty."
        in: query
        name: atLeast
        required: false
        schema:
          type: string
          nullable: true
      - description: "True makes each row stand for its whole step, in place of any\
          \ finer readings."
        in: query
        name: replace
        required: false
        schema:
          type: boolean
          default: false
      - description: "NAME=HEADER: a column of the file that has a signal's forecasts."
        in: query
        name: forecast
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              "3 clock: two hours of load":
                value:
                  readings:
                  - time: 2024-03-04T06:00
                    load: 1
                    price: 0.1
                  - time: 2024-03-04T07:00
                    load: 2
                    price: 0.1
              "4 fleet: a day on which rye sold out":
                value:
                  readings:
                  - time: 2024-03-03
                    product: rye
                    demand: 12
                    atLeast: true
                  - time: 2024-03-03
                    product: spelt
                    demand: 5
            schema:
              $ref: "#/components/schemas/ReadingsRequest"
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema:
              type: string
              format: binary
          text/csv:
            examples:
              "3 clock: a meter's export":
                value: |
                  time,load,price
                  2024-03-04 04:00,1,0.1
                  2024-03-04 05:00,1,0.1
              "4 fleet: two days of sales":
                value: |
                  date,product,demand
                  2024-03-01,rye,9
                  2024-03-01,spelt,4
                  2024-03-02,rye,11
                  2024-03-02,spelt,3
            schema:
              type: string
              example: |
                time,load,price
                2024-03-04 04:00,1,0.1
                2024-03-04 05:00,1,0.1
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ReadingsResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Tell what was measured
      tags:
      - Clock
  /api/v1/sessions/{id}/regret:
    get:
      operationId: getRegret
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Rounds in a window. Default: the root of the closed rounds."
        in: query
        name: window
        required: false
        schema:
          type: integer
          format: int64
          nullable: true
      - description: "Any of fixed, window and round. The last plans once for every\
          \ round."
        in: query
        name: against
        required: false
        schema:
          type: string
          default: "fixed,window,round"
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RegretResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Compare with the best fixed policy, the best per window and the best\
        \ per round"
      tags:
      - History
    post:
      operationId: compareWithPolicies
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            examples:
              always the ferry:
                value:
                  policy:
                    home:
                      ferry: 1
              the bridge, then the ferry:
                value:
                  policies:
                  - from: 1
                    policy:
                      home:
                        bridge: 1
                      bridge:
                        drive: 1
                  - from: 2
                    policy:
                      home: ferry
            schema:
              $ref: "#/components/schemas/RegretRequest"
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema:
              type: string
              format: binary
          application/yaml:
            examples:
              always the ferry:
                value: |
                  policy:
                    home: ferry
            schema:
              type: string
              example: |
                policy:
                  home: ferry
          text/csv:
            examples:
              always the ferry:
                value: |
                  state,action
                  home,ferry
            schema:
              type: string
              example: |
                state,action
                home,ferry
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RegretResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Compare with policies of your own
      tags:
      - History
  /api/v1/sessions/{id}/replays:
    post:
      operationId: replay
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      requestBody:
        content:
          application/json:
            examples:
              a planner:
                value:
                  algorithm: greedy
              the paper's learner:
                value:
                  algorithm: codo-reps
                  lossRange:
                  - 0
                  - 60
                  rounds: 100
            schema:
              $ref: "#/components/schemas/ReplayRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SessionResponse"
          description: An earlier attempt with this Idempotency-Key made it.
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SessionResponse"
          description: The replay is done.
        "202":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SessionResponse"
          description: "It is under way. GET the new session, whose field replay shows\
            \ the progress."
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Play the same losses to another algorithm, as a new session"
      tags:
      - Sessions
  /api/v1/sessions/{id}/rounds:
    get:
      description: "As JSON, or as CSV with `format=csv` or `Accept: text/csv`. Without\
        \ page and size, the CSV has all rounds."
      operationId: listRounds
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: page
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      - in: query
        name: size
        required: false
        schema:
          type: integer
          format: int32
          default: 1000
      - description: "True adds each round's loss or signals, its features and its\
          \ conditions."
        in: query
        name: losses
        required: false
        schema:
          type: boolean
          default: false
      - in: query
        name: format
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PagePastRound"
            text/csv:
              schema:
                type: string
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List the closed rounds, oldest first"
      tags:
      - History
    post:
      description: "POST /losses with its number settles it later, in any order. It\
        \ is safe to repeat."
      operationId: openNextRound
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Show the policy by name, as an array in the order of pairs,\
          \ or not at all."
        in: query
        name: policy
        required: false
        schema:
          type: string
          default: named
          enum:
          - named
          - array
          - none
      - description: "Any unique text. A retry with the same key and body changes\
          \ nothing more, and answers 200."
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/json:
            examples:
              the open round's loss comes later:
                value: {}
            schema:
              $ref: "#/components/schemas/RoundRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PolicyResponse"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Leave a round waiting for its loss, and get the next policy"
      tags:
      - Rounds
  /api/v1/sessions/{id}/rounds/{round}:
    delete:
      operationId: giveUpRound
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - in: path
        name: round
        required: true
        schema:
          type: integer
          format: int64
      responses:
        "204":
          description: No Content
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: Give up a waiting round whose loss will never come
      tags:
      - Rounds
  /api/v1/sessions/{id}/series:
    get:
      operationId: getSeries
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Series"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Get the whole history, thinned to at most 512 points for plotting"
      tags:
      - History
  /api/v1/sessions/{id}/states:
    get:
      operationId: listStates
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Keeps the states whose names hold this text, in any case."
        in: query
        name: search
        required: false
        schema:
          type: string
          default: ""
      - description: Required if the MDP has a horizon. From 0.
        in: query
        name: step
        required: false
        schema:
          type: integer
          format: int32
          nullable: true
      - in: query
        name: page
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      - in: query
        name: size
        required: false
        schema:
          type: integer
          format: int32
          default: 50
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageStatePolicy"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "List the open round's policy state by state, the most visited first"
      tags:
      - History
  /api/v1/sessions/{id}/transitions:
    get:
      description: The answer is a body that POST /mdps takes.
      operationId: getBelievedTransitions
      parameters:
      - description: "An id, or `latest` for the newest."
        example: latest
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/BelievedMdp"
          description: OK
        default:
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422\
            \ readable but wrong, 429 or 503 with Retry-After. Nothing was changed."
      summary: "Get the transitions that a session has learnt, with their counts"
      tags:
      - History
components:
  schemas:
    ActionResponse:
      type: object
      properties:
        action:
          type: string
        probability:
          type: number
          format: double
        round:
          type: integer
          format: int64
        state:
          type: string
        values:
          type: object
          additionalProperties:
            type: number
            format: double
            description: "For a model of formulas: each action variable's value."
          description: "For a model of formulas: each action variable's value."
        warnings:
          type: array
          description: "What the round should have been told, such as a known signal."
          items:
            type: string
            description: "What the round should have been told, such as a known signal."
      required:
      - action
      - probability
      - round
      - state
    AlgorithmInfo:
      type: object
      properties:
        guarantee:
          type: string
        isDefault:
          type: boolean
        models:
          type: array
          items:
            type: string
        name:
          type: string
        options:
          type: array
          items:
            type: string
        summary:
          type: string
      required:
      - guarantee
      - isDefault
      - models
      - name
      - options
      - summary
    BacktestFiles:
      type: object
      description: "A history and a baseline, each as the bytes of its file in base64."
      properties:
        baseline:
          type: string
          format: byte
        history:
          type: string
          format: byte
      required:
      - baseline
      - history
    BacktestPart:
      type: object
      properties:
        key:
          type: object
          additionalProperties:
            type: string
        losses:
          type: object
          additionalProperties:
            type: number
            format: double
        saving:
          type: number
          format: double
      required:
      - key
      - losses
      - saving
    BacktestResult:
      type: object
      properties:
        against:
          type: string
        caveats:
          type: array
          items:
            type: string
        estimated:
          type: boolean
        features:
          type: array
          items:
            type: string
        members:
          type: array
          items:
            $ref: "#/components/schemas/BacktestPart"
        months:
          type: array
          items:
            $ref: "#/components/schemas/BacktestPart"
        points:
          type: array
          items:
            type: integer
            format: int64
        reading:
          $ref: "#/components/schemas/Reading"
        results:
          type: array
          items:
            $ref: "#/components/schemas/BacktestRow"
        rounds:
          type: integer
          format: int64
        times:
          type: array
          items:
            type: string
        warnings:
          type: array
          items:
            type: string
      required:
      - against
      - caveats
      - estimated
      - features
      - points
      - reading
      - results
      - rounds
      - warnings
    BacktestRow:
      type: object
      properties:
        description:
          type: string
        loss:
          type: number
          format: double
        name:
          type: string
        saving:
          type: number
          format: double
        savings:
          type: array
          items:
            type: number
            format: double
        share:
          type: number
          format: double
      required:
      - description
      - loss
      - name
      - saving
      - savings
    BatchRequest:
      type: object
      description: "Give losses, rewards, signals or stepLosses, one for each round."
      properties:
        defaultLoss:
          type: number
          format: double
          description: For pairs that are left out by name.
          nullable: true
        features:
          type: array
          description: "features[i] was known before round i was decided. A null gives\
            \ that round none."
          items:
            $ref: "#/components/schemas/NamedSeries"
          nullable: true
        hintSignals:
          type: array
          description: The same as signals.
          items:
            $ref: "#/components/schemas/NamedSeries"
          nullable: true
        hints:
          type: array
          description: "hints[i] is for the round after losses[i]. A null gives that\
            \ round none."
          items:
            $ref: "#/components/schemas/PairValues"
          nullable: true
        losses:
          type: array
          items:
            $ref: "#/components/schemas/PairValues"
          nullable: true
        observed:
          type: array
          description: "Under partial feedback: for each round, the losses that were\
            \ seen."
          items:
            type: array
            description: "Under partial feedback: for each round, the losses that\
              \ were seen."
            items:
              $ref: "#/components/schemas/Observation"
          nullable: true
        rewards:
          type: array
          items:
            $ref: "#/components/schemas/PairValues"
          nullable: true
        round:
          type: integer
          format: int64
          description: "The first loss's round. Default: the open round."
          nullable: true
        signals:
          type: array
          items:
            $ref: "#/components/schemas/NamedSeries"
          nullable: true
        stepLosses:
          type: array
          description: "With a horizon: for each round, a loss for each step."
          items:
            type: array
            description: "With a horizon: for each round, a loss for each step."
            items:
              $ref: "#/components/schemas/PairValues"
          nullable: true
        times:
          type: array
          description: When each round began.
          items:
            type: string
            description: When each round began.
          nullable: true
    BelievedMdp:
      type: object
      properties:
        discount:
          type: number
          format: double
        endLoss:
          type: object
          additionalProperties:
            type: number
            format: double
        goals:
          type: array
          items:
            type: string
        horizon:
          type: integer
          format: int32
        start:
          type: object
          additionalProperties:
            type: number
            format: double
        states:
          type: array
          items:
            type: string
        transitions:
          type: array
          items:
            $ref: "#/components/schemas/BelievedRow"
      required:
      - goals
      - start
      - states
      - transitions
    BelievedRow:
      type: object
      properties:
        action:
          type: string
        count:
          type: number
          format: double
          description: The observations that the row rests on. Absent for a fact.
        loss:
          type: number
          format: double
          description: The pair's estimated loss.
        next:
          type: string
          description: "Absent for a pair that is untried, and where the episode ends."
        per:
          type: object
          additionalProperties:
            type: number
            format: double
        probability:
          type: number
          format: double
        state:
          type: string
        terminated:
          type: boolean
      required:
      - action
      - loss
      - state
    ClockStatus:
      type: object
      properties:
        ahead:
          type: string
        charged:
          type: integer
          format: int64
        every:
          type: string
        lastDecision:
          type: string
        lastReading:
          type: string
        members:
          type: integer
          format: int32
        zone:
          type: string
      required:
      - ahead
      - charged
      - every
      - members
      - zone
    ClosedAction:
      type: object
      description: Actions that cannot be taken. An empty list opens all again.
      nullable: true
      properties:
        action:
          $ref: "#/components/schemas/Name"
        state:
          $ref: "#/components/schemas/Name"
        step:
          type: integer
          format: int32
          description: "With a horizon: only in this step, from 0."
          nullable: true
      required:
      - action
      - state
    Comparison:
      type: object
      properties:
        bound:
          type: number
          format: double
          description: "The theorem's bound on the regret, where one applies."
        boundNote:
          type: string
        chosenBy:
          type: string
          description: What its policies are best by.
          enum:
          - loss
          - stationaryLoss
          - client
        estimated:
          type: boolean
          description: True where the losses rest on estimates.
        loss:
          type: number
          format: double
        note:
          type: string
          description: "How it met the rounds' conditions, if any had some."
        pathLength:
          type: number
          format: double
          description: "The summed L1 distances between its consecutive occupancies,\
            \ which is also its switching cost."
        regret:
          type: number
          format: double
          description: The session's loss less this one.
        stationaryLoss:
          type: number
          format: double
          description: "For infinite horizon, where loss is the true loss."
      required:
      - boundNote
      - chosenBy
      - loss
      - pathLength
      - regret
    DecisionRequest:
      type: object
      properties:
        forecasts:
          type: array
          items:
            $ref: "#/components/schemas/NamedRow"
        members:
          type: array
          description: "In a fleet: each has the keys, the state, and any parameters,\
            \ which hold from then on."
          items:
            $ref: "#/components/schemas/NamedRow"
        readings:
          type: array
          items:
            $ref: "#/components/schemas/NamedRow"
        state:
          type: object
          additionalProperties:
            type: number
            format: double
            description: "Each state variable, as it is now."
          description: "Each state variable, as it is now."
        time:
          type: string
          description: "Any time within the step. Default: now."
    DecisionResponse:
      type: object
      properties:
        action:
          type: object
          additionalProperties:
            type: number
            format: double
        members:
          type: array
          description: "In a fleet: the keys and the action of each, in the order\
            \ asked."
          items:
            $ref: "#/components/schemas/NamedRow"
        plan:
          type: array
          description: "The coming steps as they are expected to go, this one first."
          items:
            $ref: "#/components/schemas/StepView"
        time:
          type: string
          description: When the step begins.
        until:
          type: string
        warnings:
          type: array
          items:
            type: string
      required:
      - time
      - until
      - warnings
    EpisodeResponse:
      type: object
      properties:
        complete:
          type: boolean
          description: "False if it has no end, or was cut off at the limit."
        end:
          type: string
          description: "The state that it ends in, unless a transition ends it."
        round:
          type: integer
          format: int64
        steps:
          type: array
          items:
            $ref: "#/components/schemas/EpisodeStep"
      required:
      - complete
      - round
      - steps
    EpisodeStep:
      type: object
      properties:
        action:
          type: string
        probability:
          type: number
          format: double
          description: "Of this action, in this state and step."
        state:
          type: string
      required:
      - action
      - probability
      - state
    Expert:
      type: object
      description: "The base learners, or experts, with their weights in the open\
        \ round."
      properties:
        cap:
          type: number
          format: double
        description:
          type: string
          description: "What it does, in plain words."
        name:
          type: string
        stepSize:
          type: number
          format: double
        weight:
          type: number
          format: double
      required:
      - description
      - name
      - weight
    ExpertWeights:
      type: object
      properties:
        name:
          type: string
        weights:
          type: array
          items:
            type: number
            format: double
      required:
      - name
      - weights
    Findings:
      type: object
      properties:
        diameter:
          type: number
          format: double
          description: The largest such number over all live states.
        hittingTime:
          type: number
          format: double
          description: The least expected number of steps from the start to a goal.
        livePairs:
          type: integer
          format: int32
        liveStates:
          type: integer
          format: int32
          description: "States that a policy may be in; with a horizon, counted once\
            \ for each step."
        longestEpisode:
          type: integer
          format: int32
          description: "Of a loop-free model, in steps."
        memoryBytes:
          type: integer
          format: int64
          description: "Estimated memory, which all its sessions share."
        solver:
          type: string
          description: How mirror steps are solved.
          enum:
          - factorised
          - iterative
          - none
      required:
      - livePairs
      - liveStates
      - memoryBytes
      - solver
    Forecast:
      type: object
      properties:
        loss:
          type: array
          items:
            type: number
            format: double
            nullable: true
        period:
          type: integer
          format: int32
          description: "The rounds in a season, as given or found."
        signals:
          $ref: "#/components/schemas/NamedSeries"
        source:
          type: string
          description: What has lately forecast best.
      required:
      - source
    ForecastsRequest:
      type: object
      properties:
        forecasts:
          type: array
          description: "Each has time, and any signals and features. In a fleet, one\
            \ without keys is for all."
          items:
            $ref: "#/components/schemas/NamedRow"
      required:
      - forecasts
    ForecastsResponse:
      type: object
      properties:
        warnings:
          type: array
          items:
            type: string
      required:
      - warnings
    HintRequest:
      type: object
      description: Each field lasts for the open round. A later call replaces only
        the fields that it gives.
      properties:
        certain:
          type: boolean
          description: "True if the hint is what the round will cost, so that the\
            \ policy is the best for it."
          nullable: true
        closed:
          type: array
          description: Actions that cannot be taken. An empty list opens all again.
          items:
            $ref: "#/components/schemas/ClosedAction"
          nullable: true
        defaultLoss:
          type: number
          format: double
          nullable: true
        features:
          $ref: "#/components/schemas/NamedSeries"
        hint:
          $ref: "#/components/schemas/PairValues"
        round:
          type: integer
          format: int64
          description: "Must be the open round, if given."
          nullable: true
        signals:
          $ref: "#/components/schemas/NamedSeries"
        start:
          $ref: "#/components/schemas/Start"
        stepLosses:
          type: array
          description: "With a horizon: a forecast of each step's loss."
          items:
            $ref: "#/components/schemas/PairValues"
          nullable: true
    HistoryColumn:
      type: object
      properties:
        example:
          type: string
        header:
          type: string
        holds:
          type: string
      required:
      - example
      - header
    HistoryColumns:
      type: object
      properties:
        columns:
          type: array
          items:
            $ref: "#/components/schemas/HistoryColumn"
        preview:
          $ref: "#/components/schemas/HistoryPreview"
        problem:
          type: string
        reading:
          $ref: "#/components/schemas/Reading"
        rowProblem:
          type: string
        warnings:
          type: array
          items:
            type: string
      required:
      - columns
      - warnings
    HistoryPreview:
      type: object
      properties:
        rounds:
          type: array
          items:
            type: integer
            format: int64
        series:
          type: array
          items:
            $ref: "#/components/schemas/HistoryPreviewLine"
        times:
          type: array
          items:
            type: string
      required:
      - rounds
      - series
    HistoryPreviewLine:
      type: object
      properties:
        firstRound:
          type: array
          items:
            type: number
            format: double
            nullable: true
        means:
          type: array
          items:
            type: number
            format: double
            nullable: true
        name:
          type: string
      required:
      - firstRound
      - means
      - name
    LearntSummary:
      type: object
      properties:
        changes:
          type: array
          description: "The latest 100 changes that were noticed, oldest first."
          items:
            $ref: "#/components/schemas/TransitionChange"
        pairs:
          type: integer
          format: int32
          description: The pairs outside goals.
        untriedPairs:
          type: integer
          format: int32
          description: Those of which nothing is known yet.
      required:
      - changes
      - pairs
      - untriedPairs
    LossRequest:
      type: object
      description: "Give a loss, a reward, signals, stepLosses or observed."
      properties:
        defaultLoss:
          type: number
          format: double
          description: For pairs that are left out by name.
          nullable: true
        hint:
          $ref: "#/components/schemas/PairValues"
        hintSignals:
          $ref: "#/components/schemas/NamedSeries"
        loss:
          $ref: "#/components/schemas/PairValues"
        observed:
          type: array
          description: "Under partial feedback: the losses that were seen. A pair\
            \ may come more than once."
          items:
            $ref: "#/components/schemas/Observation"
          nullable: true
        reward:
          $ref: "#/components/schemas/PairValues"
        round:
          type: integer
          format: int64
          description: "The round that this loss closes, which may be one that waits.\
            \ It makes a retry safe. Default: the open round."
          nullable: true
        signals:
          $ref: "#/components/schemas/NamedSeries"
        stepLosses:
          type: array
          description: "With a horizon: a loss for each step."
          items:
            $ref: "#/components/schemas/PairValues"
          nullable: true
        time:
          type: string
          description: "When the round began, such as 2024-03-01 or 2024-03-01T08:00+01:00."
          nullable: true
    MdpRequest:
      type: object
      description: "A Markov decision process. Give transitions, P or source, or the\
        \ fields of a model of formulas, of which action is required. docs/formulas.md\
        \ has those."
      properties:
        P:
          $ref: "#/components/schemas/TransitionTable"
        R:
          $ref: "#/components/schemas/Rewards"
        action:
          type: object
          additionalProperties:
            type: object
            description: "Each is a number, or a formula of numbers."
            properties:
              by:
                description: The spacing. Default 1.
                nullable: true
              from:
                description: The least value.
                nullable: true
              start:
                description: "Of a state variable. Default: from."
                nullable: true
              to:
                description: The largest value. On a clock it may be left out.
                nullable: true
          description: "As formulas: the action's variables."
          nullable: true
        actions:
          type: array
          description: The same for the actions.
          items:
            $ref: "#/components/schemas/Name"
          nullable: true
        ahead:
          type: string
          description: "On a clock: how far to plan, such as 36h."
          nullable: true
        allow:
          description: "A formula: where an action exists."
          nullable: true
        axes:
          type: string
          description: The order of P's dimensions. Required when the shape cannot
            tell.
          enum:
          - "action,state,next"
          - "state,action,next"
          - "state,next,action"
          nullable: true
        carry:
          type: boolean
          description: Whether a round starts where the last one ended.
          nullable: true
        certainty:
          description: "Makes the rows a belief that is worth so many observations\
            \ of each pair. Sessions then learn the transitions. It needs a horizon.\
            \ With formulas, it may be one."
          nullable: true
        chance:
          type: object
          additionalProperties:
            description: "A law, such as {poisson: 5}."
            nullable: true
          description: "Independent draws, made anew in each step."
          nullable: true
        discount:
          description: "An episode ends after each step with probability 1 - discount.\
            \ With formulas, it may be one."
          nullable: true
        endLoss:
          description: "{state: loss}, paid once on reaching that goal, or on being\
            \ there when the horizon ends. With formulas, it may be one."
          nullable: true
        every:
          type: string
          description: "Puts the model on a clock: a step, such as 30m, 1h, 1d or\
            \ 1w."
          nullable: true
        goal:
          description: "A formula of the state: where an episode ends."
          nullable: true
        goals:
          type: array
          description: States that end an episode. Their own rows are ignored.
          items:
            $ref: "#/components/schemas/Name"
          nullable: true
        horizon:
          description: "An episode ends after this many steps. A policy is then a\
            \ list, one for each step. With formulas, it may be one."
          nullable: true
        known:
          type: array
          description: The signals that are published ahead.
          items:
            type: string
          nullable: true
        let:
          type: object
          additionalProperties:
            description: "A number, a list or a formula."
            nullable: true
          description: Names for parts of formulas.
          nullable: true
        loss:
          description: "A formula: what a step costs."
          nullable: true
        name:
          $ref: "#/components/schemas/Name"
        next:
          type: object
          additionalProperties:
            description: A formula.
            nullable: true
          description: Each state variable after a step.
          nullable: true
        parameters:
          type: object
          additionalProperties:
            description: A number.
            nullable: true
          description: The numbers that differ from user to user.
          nullable: true
        reward:
          description: "A formula, in place of loss."
          nullable: true
        signals:
          type: array
          description: "Numbers from outside, which any formula may use."
          items:
            type: string
          nullable: true
        source:
          type: string
          description: "A model of formulas, as YAML or JSON text."
          nullable: true
        start:
          $ref: "#/components/schemas/Start"
        state:
          type: object
          additionalProperties:
            type: object
            description: "Each is a number, or a formula of numbers."
            properties:
              by:
                description: The spacing. Default 1.
                nullable: true
              from:
                description: The least value.
                nullable: true
              start:
                description: "Of a state variable. Default: from."
                nullable: true
              to:
                description: The largest value. On a clock it may be left out.
                nullable: true
          description: "As formulas: the state's variables."
          nullable: true
        states:
          type: array
          description: "Fixes the order of the states, and makes a misspelt name an\
            \ error."
          items:
            $ref: "#/components/schemas/Name"
          nullable: true
        transitions:
          type: array
          items:
            $ref: "#/components/schemas/TransitionRow"
          nullable: true
        units:
          type: object
          additionalProperties:
            type: string
          description: "The signals' units, to which a file's columns are converted."
          nullable: true
    MdpResponse:
      type: object
      properties:
        analysis:
          $ref: "#/components/schemas/Findings"
        baseLoss:
          type: array
          description: "Each pair's expected loss, where the transitions had losses\
            \ or rewards."
          items:
            type: number
            format: double
            description: "Each pair's expected loss, where the transitions had losses\
              \ or rewards."
        carry:
          type: boolean
          description: True if a round starts where the last one ended.
        clock:
          $ref: "#/components/schemas/OnClock"
        createdAt:
          type: string
          format: date-time
        discount:
          type: number
          format: double
        endLoss:
          type: object
          additionalProperties:
            type: number
            format: double
        horizon:
          type: integer
          format: int32
        id:
          type: string
          format: uuid
        known:
          type: array
          description: The signals that are published ahead.
          items:
            type: string
            description: The signals that are published ahead.
        model:
          type: string
          enum:
          - loop-free
          - ssp
          - infinite-horizon
          - scenarios
          - learnt
          - clock
        name:
          type: string
        pairCount:
          type: integer
          format: int32
        pairs:
          type: array
          description: Every declared pair. This is the order of every array.
          items:
            $ref: "#/components/schemas/StateAction"
        parameters:
          type: object
          additionalProperties:
            type: number
            format: double
            description: "The numbers that a user may set, with their values."
          description: "The numbers that a user may set, with their values."
        signals:
          type: array
          description: The signals that its transitions pay for.
          items:
            type: string
            description: The signals that its transitions pay for.
        source:
          type: string
          description: "Its formulas, as they were written."
        stateCount:
          type: integer
          format: int32
        warnings:
          type: array
          description: What was dropped or rescaled.
          items:
            type: string
            description: What was dropped or rescaled.
      required:
      - analysis
      - createdAt
      - id
      - model
      - pairCount
      - stateCount
      - warnings
    MdpSummary:
      type: object
      properties:
        createdAt:
          type: string
          format: date-time
        id:
          type: string
          format: uuid
        model:
          type: string
        name:
          type: string
        pairCount:
          type: integer
          format: int32
        stateCount:
          type: integer
          format: int32
      required:
      - createdAt
      - id
      - model
      - pairCount
      - stateCount
    MemberView:
      type: object
      properties:
        action:
          type: object
          additionalProperties:
            type: number
            format: double
        cumulativeLoss:
          type: number
          format: double
        member:
          type: object
          additionalProperties:
            type: string
        parameters:
          type: object
          additionalProperties:
            type: number
            format: double
        signals:
          type: object
          additionalProperties:
            type: number
            format: double
        state:
          type: object
          additionalProperties:
            type: number
            format: double
        time:
          type: string
      required:
      - cumulativeLoss
      - member
      - parameters
      - signals
    Name:
      description: "A string, or a whole number."
      nullable: true
    NamedRow:
      description: "An object: a time, a fleet's keys, and numbers, each under its\
        \ name."
    NamedSeries:
      description: "Signals or features, of which the latter may be words: {name:\
        \ number}, or with a horizon {name: [a number for each step]}."
      nullable: true
    Observation:
      type: object
      description: "Under partial feedback: for each round, the losses that were seen."
      properties:
        action:
          $ref: "#/components/schemas/Name"
        loss:
          type: number
          format: double
          description: "Where transitions are learnt, it may be left out, and the\
            \ row's stands."
          nullable: true
        next:
          $ref: "#/components/schemas/Name"
        reward:
          type: number
          format: double
          description: In place of loss.
          nullable: true
        state:
          $ref: "#/components/schemas/Name"
        step:
          type: integer
          format: int32
          description: Required if the MDP has a horizon. From 0.
          nullable: true
        terminated:
          type: boolean
          description: "True if the step ended the episode, though next is no goal."
          nullable: true
      required:
      - action
      - state
    OnClock:
      type: object
      properties:
        action:
          type: array
          items:
            type: string
        ahead:
          type: string
        every:
          type: string
        grid:
          type: boolean
        known:
          type: array
          items:
            type: string
        state:
          type: array
          items:
            type: string
        units:
          type: object
          additionalProperties:
            type: string
      required:
      - action
      - ahead
      - every
      - grid
      - known
      - state
      - units
    Outlook:
      type: object
      properties:
        action:
          type: object
          additionalProperties:
            type: number
            format: double
        current:
          type: boolean
        past:
          type: array
          items:
            $ref: "#/components/schemas/StepView"
        plan:
          type: array
          items:
            $ref: "#/components/schemas/StepView"
        time:
          type: string
        until:
          type: string
        warnings:
          type: array
          items:
            type: string
      required:
      - current
      - past
      - plan
      - warnings
    PageMdpSummary:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/MdpSummary"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageMemberView:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/MemberView"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageNamedRow:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/NamedRow"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PagePastRound:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PastRound"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageSessionSummary:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/SessionSummary"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageStatePolicy:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/StatePolicy"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageStepView:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/StepView"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageTransition:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Transition"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PairValues:
      description: "A value for each pair: an array in the order of pairs, {state:\
        \ {action: value}}, or a states by actions matrix. A policy may also be {state:\
        \ action}, or with a horizon a list of policies. In a list, null is an action\
        \ that the state lacks, or a loss that was not seen."
      oneOf:
      - type: array
        items:
          type: number
          format: double
          nullable: true
        nullable: true
      - type: object
        additionalProperties:
          type: object
          additionalProperties:
            type: number
            format: double
      - type: array
        items:
          type: array
          items:
            type: number
            format: double
            nullable: true
        minItems: 1
      - type: object
        additionalProperties:
          description: "An action, or {action: probability}."
          nullable: true
        not:
          type: object
          additionalProperties:
            type: object
            additionalProperties:
              type: number
              format: double
      - type: array
        items:
          not:
            type: number
            format: double
            nullable: true
        not:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
              nullable: true
    PastRound:
      type: object
      properties:
        conditions:
          $ref: "#/components/schemas/RoundConditions"
        cumulativeLoss:
          type: number
          format: double
        estimated:
          type: boolean
          description: True where the expected losses rest on estimates.
        expectedLoss:
          type: number
          format: double
        features:
          $ref: "#/components/schemas/NamedSeries"
        loss:
          type: array
          items:
            type: number
            format: double
            nullable: true
        observed:
          type: array
          items:
            $ref: "#/components/schemas/Observation"
        observedLoss:
          type: number
          format: double
          description: "Under partial feedback: the sum of the losses that were seen."
        round:
          type: integer
          format: int64
        signals:
          $ref: "#/components/schemas/NamedSeries"
        stationaryLoss:
          type: number
          format: double
          description: The occupancy's product with the loss. It differs from expectedLoss
            for infinite horizon only.
        stepLosses:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
              nullable: true
        switchingCost:
          type: number
          format: double
          description: The L1 distance of the occupancy from the previous round's.
        time:
          type: string
          description: "When it began, if that was given."
      required:
      - cumulativeLoss
      - expectedLoss
      - round
      - stationaryLoss
      - switchingCost
    PlanRequest:
      type: object
      description: "A loss, a reward, signals or stepLosses. With none, the MDP's\
        \ baseLoss is used."
      properties:
        defaultLoss:
          type: number
          format: double
          nullable: true
        loss:
          $ref: "#/components/schemas/PairValues"
        reward:
          $ref: "#/components/schemas/PairValues"
        signals:
          $ref: "#/components/schemas/NamedSeries"
        start:
          $ref: "#/components/schemas/Start"
        stepLosses:
          type: array
          description: "With a horizon: a loss for each step."
          items:
            $ref: "#/components/schemas/PairValues"
          nullable: true
    PlanResponse:
      type: object
      properties:
        actionValues:
          $ref: "#/components/schemas/Policy"
        expectedLoss:
          type: number
          format: double
          description: "Of an episode; for infinite horizon, of a step in the long\
            \ run."
        policy:
          $ref: "#/components/schemas/Policy"
        values:
          $ref: "#/components/schemas/StateValues"
      required:
      - expectedLoss
    Policy:
      description: "{state: {action: probability}}, or with ?policy=array the probabilities\
        \ in the order of pairs. With a horizon, a list of those, one for each step."
      oneOf:
      - type: object
        additionalProperties:
          type: object
          additionalProperties:
            type: number
            format: double
      - type: array
        items:
          type: number
          format: double
      - type: array
        items:
          type: object
          additionalProperties:
            type: object
            additionalProperties:
              type: number
              format: double
        minItems: 1
      - type: array
        items:
          type: array
          items:
            type: number
            format: double
        minItems: 1
    PolicyPiece:
      type: object
      properties:
        from:
          type: integer
          format: int64
          description: The first round that plays it. The first piece starts at 1.
        policy:
          $ref: "#/components/schemas/PairValues"
      required:
      - from
      - policy
    PolicyResponse:
      type: object
      properties:
        policy:
          $ref: "#/components/schemas/Policy"
        round:
          type: integer
          format: int64
      required:
      - round
    Problem:
      type: object
      description: "An error, as RFC 9457 has it."
      properties:
        detail:
          type: string
          description: "The cause, and what would mend it."
        openRound:
          type: integer
          format: int64
          description: "With a conflict over rounds, the round that is open."
        status:
          type: integer
          format: int32
        title:
          type: string
        type:
          type: string
      required:
      - detail
      - status
      - title
    Progress:
      type: object
      properties:
        done:
          type: integer
          format: int64
        error:
          type: string
        rounds:
          type: integer
          format: int64
        source:
          type: string
          format: uuid
        status:
          type: string
          enum:
          - running
          - done
          - failed
      required:
      - done
      - rounds
      - source
      - status
    Reading:
      type: object
      properties:
        first:
          type: string
        last:
          type: string
        leftOut:
          type: number
          format: double
        rounds:
          type: integer
          format: int64
        signals:
          type: array
          items:
            $ref: "#/components/schemas/SignalTotal"
        stepSeconds:
          type: integer
          format: int64
        summary:
          type: string
        zone:
          type: string
      required:
      - leftOut
      - rounds
      - signals
      - summary
    ReadingsRequest:
      type: object
      properties:
        readings:
          type: array
          description: "Each has time, any signals and features, a fleet's keys, and\
            \ perhaps atLeast: true."
          items:
            $ref: "#/components/schemas/NamedRow"
      required:
      - readings
    ReadingsResponse:
      type: object
      properties:
        added:
          type: integer
          format: int32
          description: How many rows brought a value that was not on record.
        corrected:
          type: integer
          format: int32
          description: How many changed one that was.
        warnings:
          type: array
          items:
            type: string
      required:
      - added
      - corrected
      - warnings
    RegretRequest:
      type: object
      description: "Give one policy for all rounds, or policies that follow each other.\
        \ Actions that are left out have probability 0."
      properties:
        policies:
          type: array
          items:
            $ref: "#/components/schemas/PolicyPiece"
          nullable: true
        policy:
          $ref: "#/components/schemas/PairValues"
        rule:
          type: string
          description: "For a model of formulas: a formula for each action variable,\
            \ as YAML or JSON text."
          nullable: true
    RegretResponse:
      type: object
      properties:
        bestFixed:
          $ref: "#/components/schemas/Comparison"
        bestPerRound:
          $ref: "#/components/schemas/Comparison"
        bestPerWindow:
          $ref: "#/components/schemas/Comparison"
        estimated:
          type: boolean
          description: True where the losses rest on estimates.
        loss:
          type: number
          format: double
        rounds:
          type: integer
          format: int64
        stationaryLoss:
          type: number
          format: double
        supplied:
          $ref: "#/components/schemas/Comparison"
        switchingCost:
          type: number
          format: double
          description: The summed L1 distances between the session's consecutive occupancies.
        window:
          type: integer
          format: int64
      required:
      - loss
      - rounds
      - switchingCost
    RenameRequest:
      type: object
      properties:
        name:
          $ref: "#/components/schemas/Name"
      required:
      - name
    ReplayRequest:
      type: object
      description: "The options of a new session, with the same defaults, but for\
        \ features and feedback. The source's hints go to an algorithm that takes\
        \ them."
      properties:
        algorithm:
          type: string
          description: Default `auto`.
          nullable: true
        baseline:
          type: string
          description: "On a clock: what you did before, as a formula for each action\
            \ variable. The session then shows its saving."
          nullable: true
        by:
          type: array
          description: "On a clock: the names of the keys that tell a fleet's members\
            \ apart."
          items:
            type: string
            description: "On a clock: the names of the keys that tell a fleet's members\
              \ apart."
          nullable: true
        diameter:
          type: number
          format: double
          description: Stands in for the fast policy's longest hitting time.
          nullable: true
        explore:
          type: boolean
          description: "Where transitions are learnt: false acts on what is known,\
            \ and prefers what was seen often."
          nullable: true
        features:
          type: array
          description: "Names of numbers that are known before a round, such as a\
            \ wind forecast."
          items:
            type: string
            description: "Names of numbers that are known before a round, such as\
              \ a wind forecast."
          nullable: true
        feedback:
          type: string
          description: "`full`, the default, or `partial` if a round shows only some\
            \ of its losses."
          nullable: true
        lossRange:
          type: array
          description: "[lowest, highest] loss of any pair. Default [0, 1]. Where\
            \ transitions are learnt: how good an untried pair may be."
          items:
            type: number
            format: double
            description: "[lowest, highest] loss of any pair. Default [0, 1]. Where\
              \ transitions are learnt: how good an untried pair may be."
          nullable: true
        memory:
          type: integer
          format: int32
          description: How many rounds the fading mean spans. Default 16.
          nullable: true
        minLoss:
          type: number
          format: double
          description: The least loss of any pair.
          nullable: true
        mixingTime:
          type: number
          format: double
          description: Steps in which every policy forgets its start by a factor of
            e. Worked out if absent.
          nullable: true
        name:
          $ref: "#/components/schemas/Name"
        period:
          type: integer
          format: int32
          description: "The rounds in a season. Without it, auto looks for one."
          nullable: true
        play:
          type: string
          description: "`mixture`, the default, or `sample` for one base learner an\
            \ episode."
          nullable: true
        rounds:
          type: integer
          format: int32
          description: The planned rounds. Default 1000.
          nullable: true
        seed:
          type: integer
          format: int64
          description: "Makes `play: sample` and the draws of GET /action repeatable."
          nullable: true
        tuning:
          type: string
          description: "`theory`, the default, or `experiment`."
          nullable: true
        zone:
          type: string
          description: "On a clock: whose hours and days count, such as Europe/Berlin.\
            \ Default UTC."
          nullable: true
    Rewards:
      description: "With P as matrices, nested lists: a reward for each state, for\
        \ each state and action, or for each transition in P's shape."
      nullable: true
    RoundConditions:
      type: object
      properties:
        closed:
          type: array
          items:
            $ref: "#/components/schemas/ClosedAction"
          nullable: true
        parameters:
          type: object
          additionalProperties:
            type: number
            format: double
          nullable: true
        start:
          type: object
          additionalProperties:
            type: number
            format: double
          nullable: true
    RoundRequest:
      type: object
      properties:
        round:
          type: integer
          format: int64
          description: "The round that is to wait. It makes a retry safe. Default:\
            \ the open round."
          nullable: true
    RoundResponse:
      type: object
      properties:
        cumulativeLoss:
          type: number
          format: double
        estimated:
          type: boolean
          description: True where the expected losses rest on estimates.
        expectedLoss:
          type: number
          format: double
          description: "Of the closed round; in a batch, of the last."
        expectedLosses:
          type: array
          description: Of each round of a batch.
          items:
            type: number
            format: double
            description: Of each round of a batch.
        observedLoss:
          type: number
          format: double
          description: "Under partial feedback: the sum of the losses that were seen."
        policy:
          $ref: "#/components/schemas/Policy"
        repeated:
          type: boolean
          description: "True if this was a retry of closed rounds, and changed nothing."
        round:
          type: integer
          format: int64
          description: The round that is open now.
        stationaryLoss:
          type: number
          format: double
          description: "For infinite horizon: the policy's long-run loss under that\
            \ round's loss."
        warnings:
          type: array
          items:
            type: string
      required:
      - cumulativeLoss
      - expectedLoss
      - repeated
      - round
    Series:
      type: object
      properties:
        bestFixedLoss:
          type: array
          items:
            type: number
            format: double
            nullable: true
        cumulativeLoss:
          type: array
          items:
            type: number
            format: double
        experts:
          type: array
          items:
            $ref: "#/components/schemas/ExpertWeights"
        lossRange:
          type: array
          items:
            type: number
            format: double
        meanLoss:
          type: array
          items:
            type: number
            format: double
        rounds:
          type: array
          items:
            type: integer
            format: int64
        times:
          type: array
          description: "Each point's time, if all rounds had one."
          items:
            type: string
            description: "Each point's time, if all rounds had one."
      required:
      - bestFixedLoss
      - cumulativeLoss
      - experts
      - lossRange
      - meanLoss
      - rounds
    SessionExport:
      type: object
      description: "A file from GET /sessions/{id}/export, unchanged."
      properties:
        format:
          type: string
        version:
          type: integer
          format: int32
      required:
      - format
      - version
    SessionRequest:
      type: object
      description: Give mdpId or mdp. GET /algorithms says which options each algorithm
        uses; any other is refused.
      properties:
        algorithm:
          type: string
          description: Default `auto`.
          nullable: true
        baseline:
          type: string
          description: "On a clock: what you did before, as a formula for each action\
            \ variable. The session then shows its saving."
          nullable: true
        by:
          type: array
          description: "On a clock: the names of the keys that tell a fleet's members\
            \ apart."
          items:
            type: string
            description: "On a clock: the names of the keys that tell a fleet's members\
              \ apart."
          nullable: true
        defaultLoss:
          type: number
          format: double
          description: For pairs that a hint by name leaves out.
          nullable: true
        diameter:
          type: number
          format: double
          description: Stands in for the fast policy's longest hitting time.
          nullable: true
        explore:
          type: boolean
          description: "Where transitions are learnt: false acts on what is known,\
            \ and prefers what was seen often."
          nullable: true
        features:
          type: array
          description: "Names of numbers that are known before a round, such as a\
            \ wind forecast."
          items:
            type: string
            description: "Names of numbers that are known before a round, such as\
              \ a wind forecast."
          nullable: true
        feedback:
          type: string
          description: "`full`, the default, or `partial` if a round shows only some\
            \ of its losses."
          nullable: true
        hint:
          $ref: "#/components/schemas/PairValues"
        lossRange:
          type: array
          description: "[lowest, highest] loss of any pair. Default [0, 1]. Where\
            \ transitions are learnt: how good an untried pair may be."
          items:
            type: number
            format: double
            description: "[lowest, highest] loss of any pair. Default [0, 1]. Where\
              \ transitions are learnt: how good an untried pair may be."
          nullable: true
        mdp:
          $ref: "#/components/schemas/MdpRequest"
        mdpId:
          type: string
          description: "A registered MDP's id, or `latest`."
          nullable: true
        memory:
          type: integer
          format: int32
          description: How many rounds the fading mean spans. Default 16.
          nullable: true
        minLoss:
          type: number
          format: double
          description: The least loss of any pair.
          nullable: true
        mixingTime:
          type: number
          format: double
          description: Steps in which every policy forgets its start by a factor of
            e. Worked out if absent.
          nullable: true
        name:
          $ref: "#/components/schemas/Name"
        parameters:
          type: object
          additionalProperties:
            type: number
            format: double
            description: Other values for the parameters of a model with signals.
          description: Other values for the parameters of a model with signals.
          nullable: true
        period:
          type: integer
          format: int32
          description: "The rounds in a season. Without it, auto looks for one."
          nullable: true
        play:
          type: string
          description: "`mixture`, the default, or `sample` for one base learner an\
            \ episode."
          nullable: true
        rounds:
          type: integer
          format: int32
          description: The planned rounds. Default 1000.
          nullable: true
        seed:
          type: integer
          format: int64
          description: "Makes `play: sample` and the draws of GET /action repeatable."
          nullable: true
        signals:
          $ref: "#/components/schemas/NamedSeries"
        tuning:
          type: string
          description: "`theory`, the default, or `experiment`."
          nullable: true
        zone:
          type: string
          description: "On a clock: whose hours and days count, such as Europe/Berlin.\
            \ Default UTC."
          nullable: true
    SessionResponse:
      type: object
      properties:
        algorithm:
          type: string
        clock:
          $ref: "#/components/schemas/ClockStatus"
        conditions:
          $ref: "#/components/schemas/RoundConditions"
        createdAt:
          type: string
          format: date-time
        cumulativeLoss:
          type: number
          format: double
        estimated:
          type: boolean
          description: True where the losses rest on estimates.
        experts:
          type: array
          description: "The base learners, or experts, with their weights in the open\
            \ round."
          items:
            $ref: "#/components/schemas/Expert"
        forecast:
          $ref: "#/components/schemas/Forecast"
        guarantee:
          type: string
        id:
          type: string
          format: uuid
        learnt:
          $ref: "#/components/schemas/LearntSummary"
        mdpId:
          type: string
          format: uuid
        model:
          type: string
        mostWaiting:
          type: integer
          format: int32
          description: How many may wait at once.
        name:
          type: string
        parameters:
          type: object
          additionalProperties:
            type: number
            format: double
            description: "The model's parameters as they are now, and what was worked\
              \ out from the MDP, the settings and the losses."
          description: "The model's parameters as they are now, and what was worked\
            \ out from the MDP, the settings and the losses."
        policy:
          $ref: "#/components/schemas/Policy"
        replay:
          $ref: "#/components/schemas/Progress"
        round:
          type: integer
          format: int64
          description: "The open round, from 1."
        saving:
          type: number
          format: double
          description: "On a clock, with a baseline: what that rule would have lost\
            \ in the charged steps, less cumulativeLoss."
        settings:
          $ref: "#/components/schemas/SessionSettings"
        waiting:
          type: array
          description: "The rounds that wait for their loss, oldest first."
          items:
            type: integer
            format: int64
            description: "The rounds that wait for their loss, oldest first."
        warnings:
          type: array
          description: "What was dropped from the MDP, and why the guarantee may not\
            \ hold."
          items:
            type: string
            description: "What was dropped from the MDP, and why the guarantee may\
              \ not hold."
      required:
      - algorithm
      - createdAt
      - cumulativeLoss
      - experts
      - guarantee
      - id
      - mdpId
      - model
      - mostWaiting
      - parameters
      - round
      - settings
      - waiting
      - warnings
    SessionSettings:
      type: object
      properties:
        algorithm:
          type: string
          description: Default `auto`.
          nullable: true
        baseline:
          type: string
          description: "On a clock: what you did before, as a formula for each action\
            \ variable. The session then shows its saving."
          nullable: true
        by:
          type: array
          description: "On a clock: the names of the keys that tell a fleet's members\
            \ apart."
          items:
            type: string
            description: "On a clock: the names of the keys that tell a fleet's members\
              \ apart."
          nullable: true
        diameter:
          type: number
          format: double
          description: Stands in for the fast policy's longest hitting time.
          nullable: true
        explore:
          type: boolean
          description: "Where transitions are learnt: false acts on what is known,\
            \ and prefers what was seen often."
          nullable: true
        features:
          type: array
          description: "Names of numbers that are known before a round, such as a\
            \ wind forecast."
          items:
            type: string
            description: "Names of numbers that are known before a round, such as\
              \ a wind forecast."
          nullable: true
        feedback:
          type: string
          description: "`full`, the default, or `partial` if a round shows only some\
            \ of its losses."
          nullable: true
        lossRange:
          type: array
          description: "[lowest, highest] loss of any pair. Default [0, 1]. Where\
            \ transitions are learnt: how good an untried pair may be."
          items:
            type: number
            format: double
            description: "[lowest, highest] loss of any pair. Default [0, 1]. Where\
              \ transitions are learnt: how good an untried pair may be."
          nullable: true
        memory:
          type: integer
          format: int32
          description: How many rounds the fading mean spans. Default 16.
          nullable: true
        minLoss:
          type: number
          format: double
          description: The least loss of any pair.
          nullable: true
        mixingTime:
          type: number
          format: double
          description: Steps in which every policy forgets its start by a factor of
            e. Worked out if absent.
          nullable: true
        period:
          type: integer
          format: int32
          description: "The rounds in a season. Without it, auto looks for one."
          nullable: true
        play:
          type: string
          description: "`mixture`, the default, or `sample` for one base learner an\
            \ episode."
          nullable: true
        rounds:
          type: integer
          format: int32
          description: The planned rounds. Default 1000.
          nullable: true
        seed:
          type: integer
          format: int64
          description: "Makes `play: sample` and the draws of GET /action repeatable."
          nullable: true
        tuning:
          type: string
          description: "`theory`, the default, or `experiment`."
          nullable: true
        zone:
          type: string
          description: "On a clock: whose hours and days count, such as Europe/Berlin.\
            \ Default UTC."
          nullable: true
    SessionSummary:
      type: object
      properties:
        algorithm:
          type: string
        createdAt:
          type: string
          format: date-time
        cumulativeLoss:
          type: number
          format: double
        id:
          type: string
          format: uuid
        mdpId:
          type: string
          format: uuid
        model:
          type: string
        name:
          type: string
        replayOf:
          type: string
          format: uuid
        round:
          type: integer
          format: int64
      required:
      - algorithm
      - createdAt
      - cumulativeLoss
      - id
      - mdpId
      - model
      - round
    SignalTotal:
      type: object
      properties:
        mean:
          type: number
          format: double
        name:
          type: string
        total:
          type: number
          format: double
        totalUnit:
          type: string
        unit:
          type: string
      required:
      - mean
      - name
      - total
    Start:
      description: "A state, or {state: probability}. Default: the first state."
      oneOf:
      - type: string
        nullable: true
      - type: integer
        format: int32
      - type: object
        additionalProperties:
          type: number
          format: double
    StateAction:
      type: object
      description: Every declared pair. This is the order of every array.
      properties:
        action:
          type: string
        state:
          type: string
      required:
      - action
      - state
    StatePolicy:
      type: object
      properties:
        actions:
          type: object
          additionalProperties:
            type: number
            format: double
        estimates:
          type: object
          additionalProperties:
            type: number
            format: double
            description: "Under partial feedback: what each action is taken to cost."
          description: "Under partial feedback: what each action is taken to cost."
        seen:
          type: object
          additionalProperties:
            type: integer
            format: int64
            description: "Under partial feedback: how often each action's loss was\
              \ seen."
          description: "Under partial feedback: how often each action's loss was seen."
        state:
          type: string
        visits:
          type: number
          format: double
          description: "Expected visits in an episode, or in the given step; for infinite\
            \ horizon, the long-run share."
      required:
      - actions
      - state
      - visits
    StateValues:
      description: "{state: value}. With a horizon, a list of those, one for each\
        \ step."
      oneOf:
      - type: object
        additionalProperties:
          type: number
          format: double
      - type: array
        items:
          type: object
          additionalProperties:
            type: number
            format: double
    StepView:
      type: object
      description: "The coming steps as they are expected to go, this one first."
      properties:
        action:
          type: object
          additionalProperties:
            type: number
            format: double
        atLeast:
          type: boolean
        high:
          type: object
          additionalProperties:
            type: number
            format: double
        loss:
          type: number
          format: double
        low:
          type: object
          additionalProperties:
            type: number
            format: double
        member:
          type: object
          additionalProperties:
            type: string
        signals:
          type: object
          additionalProperties:
            type: number
            format: double
        state:
          type: object
          additionalProperties:
            type: number
            format: double
        time:
          type: string
      required:
      - signals
      - time
    Transition:
      type: object
      properties:
        action:
          type: string
        next:
          type: string
          description: Absent where the transition ends the episode.
        per:
          type: object
          additionalProperties:
            type: number
            format: double
            description: The amounts of signals that its pair pays for.
          description: The amounts of signals that its pair pays for.
        probability:
          type: number
          format: double
        state:
          type: string
        terminated:
          type: boolean
      required:
      - action
      - probability
      - state
    TransitionChange:
      type: object
      description: "The latest 100 changes that were noticed, oldest first."
      properties:
        action:
          type: string
        round:
          type: integer
          format: int64
        state:
          type: string
      required:
      - action
      - round
      - state
    TransitionRow:
      type: object
      description: One transition. Repeated rows add up. A whole number serves as
        a name.
      properties:
        action:
          $ref: "#/components/schemas/Name"
        count:
          type: number
          format: double
          description: How often this was seen. The pair's rows are then a belief
            that is worth the sum of their counts.
          nullable: true
        loss:
          description: "A number. Infinity, also as text, marks an action that the\
            \ state lacks."
          nullable: true
        next:
          description: "A name. Without it, nothing is known of where the pair leads,\
            \ and sessions learn it. That needs a horizon."
          nullable: true
        per:
          type: object
          additionalProperties:
            type: number
            format: double
          description: The amount of each signal that it pays for.
          nullable: true
        probability:
          type: number
          format: double
          description: Default 1.
        reward:
          description: In place of loss.
          nullable: true
        state:
          $ref: "#/components/schemas/Name"
        terminated:
          description: "True, or 1, ends the episode, whatever next is."
          nullable: true
      required:
      - action
      - state
    TransitionTable:
      description: "An object: Gymnasium's env.unwrapped.P, {state: {action: [[probability,\
        \ next, reward, terminated]]}}. Or a list: pymdptoolbox's matrices."
      nullable: true
  securitySchemes:
    apiKey:
      description: Needed only if the service has TACK_API_KEY.
      scheme: bearer
      type: http
