# From the top of the checkout: docker build -f deploy/Dockerfile -t forthbay .

FROM --platform=$BUILDPLATFORM node:22-slim AS web
WORKDIR /src
COPY console/web console/web
RUN npm ci --prefix console/web && npm run --prefix console/web build

FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
COPY --from=web /src/console/web console/web
ARG TARGETOS TARGETARCH
ENV CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH
RUN mkdir -p /out/state \
    && go build -trimpath -ldflags='-s -w' -o /out/forthbay ./cmd/forthbay \
    && deploy/package/licenses.sh >/out/THIRD-PARTY-LICENSES.txt

FROM scratch
COPY --from=build /out/forthbay /usr/bin/
COPY --from=build /out/THIRD-PARTY-LICENSES.txt /usr/share/doc/forthbay/
# A new named volume takes its owner from this folder.
COPY --from=build --chown=65532:65532 /out/state /var/lib/forthbay
USER 65532:65532
# /etc/forthbay/forthbay.toml is read if it is mounted. These addresses are not
# loopback, so the daemon starts only with users or with allow_anonymous.
ENV XDG_CONFIG_HOME=/etc
ENV FORTHBAY_STATE=/var/lib/forthbay
ENV FORTHBAY_SSH=:2222
ENV FORTHBAY_HTTP=:2280
VOLUME /var/lib/forthbay
EXPOSE 2222 2280
ENTRYPOINT ["/usr/bin/forthbay"]
CMD ["serve"]
