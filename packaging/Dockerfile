# An image with Gusset's Debian package, which runs on any x86-64 processor. Untried: see docs/install.md.
FROM debian:13 AS build
COPY . /gusset
RUN /gusset/scripts/package

FROM debian:13
COPY --from=build /gusset/build-x86-64/gusset_*.deb /tmp/
RUN apt-get update && apt-get install -y --no-install-recommends /tmp/gusset_*.deb \
    && rm -rf /tmp/gusset_*.deb /var/lib/apt/lists/*
WORKDIR /case
CMD ["gusset", "--help"]
