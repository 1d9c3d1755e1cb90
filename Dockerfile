# The image holds the Debian package and runs as an ordinary user. See docs/install.md.

FROM golang:1.26-bookworm AS build
RUN apt-get update && apt-get install -y --no-install-recommends dpkg-dev ffmpeg libopencv-dev npm
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN make deb

FROM debian:bookworm-slim
COPY --from=build /src/dist/ /tmp/dist/
RUN apt-get update && apt-get install -y --no-install-recommends /tmp/dist/cacah_*.deb && rm -rf /tmp/dist /var/lib/apt/lists/*
RUN useradd --uid 1000 --create-home survey && install -d -o survey -g survey /data
USER 1000:1000
WORKDIR /data
ENTRYPOINT ["cacah"]
CMD ["--help"]
