# A declared value conforms if it lies strictly inside x ± U.
format: 1
id: declared-value
edition: "1"
title: Agreement with a declared value
limits: [value]
zones:
  - outcome: agrees
    verdict: pass
    until: {outside: U, edge: excluded}
  - outcome: differs
    verdict: fail
wording: general@1.1
examples:
  - name: inside the interval
    given: {result: "12.3", uncertainty: "0.4", limit: "12.0"}
    expect: {verdict: pass}
  - name: on its lower end
    given: {result: "12.4", uncertainty: "0.4", limit: "12.0"}
    expect: {verdict: fail}
  - name: on its upper end
    given: {result: "11.6", uncertainty: "0.4", limit: "12.0"}
    expect: {verdict: fail}
  - name: an interval that has no inside
    given: {result: "12.0", uncertainty: "0", limit: "12.0"}
    expect: {verdict: fail}
  - name: a limit is no declared value
    given: {result: "11", uncertainty: "0.4", limit: "<=12.0"}
    expect: {reason: limit_not_covered}
