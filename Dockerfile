FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml mvnw ./
COPY .mvn .mvn
COPY examples examples
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 ./mvnw -B -ntp package -Dmaven.test.skip=true

FROM eclipse-temurin:17-jre-noble
RUN useradd --system --uid 10001 --no-create-home tack && install -d -o tack /data
# A trial start records the classes that Tack loads, and later starts map them from that archive.
RUN --mount=from=build,source=/build/target/tack.jar,target=/tmp/tack.jar \
  java -Djarmode=tools -jar /tmp/tack.jar extract --destination /app \
  && java -XX:ArchiveClassesAtExit=/app/tack.jsa -Xlog:cds=off -Dspring.context.exit=onRefresh -jar /app/tack.jar --tack.data-dir=/tmp/trial \
  && rm -r /tmp/trial
USER 10001
WORKDIR /data
VOLUME /data
# A container has to listen beyond its own loopback, so it starts only with TACK_API_KEY
# or TACK_ALLOW_OPEN_ACCESS=true.
ENV TACK_DATA_DIR=/data SERVER_ADDRESS=0.0.0.0 SERVER_PORT=8080
EXPOSE 8080
# Bash makes the request, so the image needs no HTTP client.
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["bash", "-c", \
  "exec 3<>/dev/tcp/127.0.0.1/$SERVER_PORT && printf 'GET /actuator/health/readiness HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200'"]
ENTRYPOINT ["java", "-XX:SharedArchiveFile=/app/tack.jsa", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", "-jar", "/app/tack.jar"]
