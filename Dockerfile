ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY deploy/packages/build.txt /tmp/
RUN apt-get update && xargs apt-get install --yes --no-install-recommends npm </tmp/build.txt
COPY . .
RUN cmake --preset release -DMATCHPROBE_BUILD_TESTS=OFF && cmake --build --preset release \
    && cmake --install build/release --component programs --strip --prefix /out \
    && cmake --install build/release --component examples --prefix /out

FROM ${BASE}
COPY deploy/packages/runtime.txt /tmp/
RUN apt-get update && xargs apt-get install --yes --no-install-recommends </tmp/runtime.txt \
    && apt-get clean && rm -rf /var/lib/apt/lists/* /tmp/runtime.txt \
    && groupadd --system --gid 999 matchprobe \
    && useradd --system --uid 999 --gid 999 matchprobe \
    && install -d -m 700 -o matchprobe -g matchprobe /var/lib/matchprobe
COPY --from=build /out/ /usr/local/
USER 999:999
ENV MATCHPROBE_DATA=/var/lib/matchprobe
VOLUME /var/lib/matchprobe
EXPOSE 50051 8080
CMD ["matchprobed"]
