# The self-contained bundle on a small base. BASE needs glibc, libstdc++, bash and coreutils.
ARG BASE=debian:stable-slim

FROM maven:3-eclipse-temurin-25 AS build
RUN apt-get update && apt-get install -y --no-install-recommends zip
WORKDIR /src
COPY . .
RUN mvn -B -Dquick -Dmaven.test.skip -pl server -am package && packaging/bundle /dist

FROM $BASE
ARG EDITION=tollgate
COPY --from=build /dist/$EDITION /opt/tollgate
RUN echo 'tollgate:x:10001:10001::/data:/bin/false' >>/etc/passwd && echo 'tollgate:x:10001:' >>/etc/group \
 && mkdir -m 700 /data && chown 10001:10001 /data
USER 10001
ENV TOLLGATE_HOME=/data PATH=/opt/tollgate:$PATH
# Makes Python's start-up cache, which a new volume inherits. The keys and the store must be each volume's own.
RUN tollgate check && find /data -mindepth 1 -maxdepth 1 ! -name cache -exec rm -r {} +
VOLUME /data
EXPOSE 3001
HEALTHCHECK --start-period=20s CMD ["bash", "-c", \
  "exec 3<>/dev/tcp/127.0.0.1/3001 && printf 'GET /healthz HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q ' 200 ' <&3"]
ENTRYPOINT ["tollgate"]
CMD ["streamable-http", "--host", "0.0.0.0"]
