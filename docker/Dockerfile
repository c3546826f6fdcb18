# From the repository's root: docker build -f docker/Dockerfile -t keyward .

FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY Cargo.toml Cargo.lock askama.toml ./
COPY migration migration
COPY openapi/*.yaml openapi/
COPY src src
COPY tests/benchmark/load tests/benchmark/load
RUN cargo build --profile dist --locked

FROM debian:bookworm-slim
# Debian removes superseded versions, so a pinned one would soon stop installing.
# hadolint ignore=DL3008
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates curl \
 && rm -rf /var/lib/apt/lists/* \
 && install -d -o 10001 -g 10001 -m 0700 /data
COPY --from=build /source/target/dist/keyward /usr/local/bin/keyward
USER 10001:10001
ENV KEYWARD_DATA_DIR=/data KEYWARD_LISTEN=0.0.0.0:8080
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
  CMD ["curl", "--fail", "--silent", "--noproxy", "*", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["keyward"]
CMD ["serve"]
