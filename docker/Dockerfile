# Build from the checkout's root: docker build -f docker/Dockerfile -t polarflip .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY pom.xml ./
COPY .mvn .mvn
COPY bin bin
COPY proto proto
COPY src/build src/build
COPY src/config src/config
COPY src/main src/main
RUN mvn -B -ntp -Dquick -Dmaven.test.skip=true package
COPY docker/stage docker/stage
RUN docker/stage /opt/polarflip

FROM debian:12-slim
COPY --from=build /opt/polarflip /opt/polarflip
RUN useradd --uid 10001 --create-home polarflip
USER 10001
WORKDIR /home/polarflip
ENV JAVA_HOME=/opt/polarflip/java PATH=/opt/polarflip/bin:$PATH
ENV POLARFLIP_CACHE=/opt/polarflip/cache POLARFLIP_JAVA_OPTS="-Xms256m -Xmn12m -Xmx256m"
EXPOSE 5556
# The start period covers the longest warm-up, 3 minutes, and the start before it.
HEALTHCHECK --interval=30s --timeout=15s --start-period=200s CMD ["polarflip", "health"]
ENTRYPOINT ["polarflip"]
CMD ["receive", "--in-bind", "--in", "tcp://0.0.0.0:5555", "--out", "tcp://0.0.0.0:5556"]
