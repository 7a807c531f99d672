# docs/operations.md explains the settings that are meant to be changed.
tack:
  data-dir: ./data
  sync: true

server:
  address: 127.0.0.1
  shutdown: graceful
  tomcat:
    # Most clients read an answer only after sending their whole body, even one that is refused.
    max-swallow-size: 1GB
    max-keep-alive-requests: -1

spring:
  application.version: "@project.version@"
  application.name: tack
  main.banner-mode: "off"
  autoconfigure.exclude: org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
  datasource.hikari:
    connection-timeout: 3000
    validation-timeout: 1000
    maximum-pool-size: 16
    # For PostgreSQL's driver; H2 ignores them. The same names in the URL take their place.
    data-source-properties:
      connectTimeout: 5
      socketTimeout: 20
      socketFactory: dev.tack.service.database.WriteTimeoutSockets
      # Statements that the server keeps do not survive PgBouncer's transaction mode.
      prepareThreshold: 0
  jpa:
    open-in-view: false
    hibernate.ddl-auto: none
    properties.hibernate.jdbc.batch_size: 100
    properties.hibernate.xml_mapping_enabled: false
    properties.jakarta.persistence.validation.mode: none
  jackson:
    default-property-inclusion: non_null
    json.write.escape-forward-slashes: false
    write.use-fast-double-writer: true
  mvc.formcontent.filter.enabled: false
  servlet.multipart.enabled: false

management:
  endpoints.web.exposure.include: health,prometheus
  endpoint.health:
    probes.enabled: true
    group.readiness.include: readinessState,db,storage

springdoc:
  api-docs:
    enabled: true
    version: openapi_3_0
  swagger-ui:
    enabled: true
    try-it-out-enabled: true
    validator-url: none
  paths-to-match: /api/**
  default-produces-media-type: application/json
  override-with-generic-response: false
  writer-with-order-by-keys: true

logging.level:
  # A lost race for a round is a key violation by design, and Tack logs real failures itself.
  org.hibernate.orm.jdbc.error: "off"
  org.hibernate: warn
  org.springframework.orm: warn
  org.flywaydb: warn
  # These would repeat users' text.
  org.springframework.web.servlet.PageNotFound: "off"
  org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver: error
  org.apache.coyote.http11.Http11Processor: warn
