# A thin wrapper around the release archive.
FROM maven:3-eclipse-temurin-25 AS build
WORKDIR /src
COPY . .
RUN mvn -B -DskipTests -pl server -am package \
 && mkdir /opt/tollgate \
 && tar xzf server/target/tollgate-*.tar.gz -C /opt/tollgate --strip-components=1

FROM eclipse-temurin:25-jdk
COPY --from=build /opt/tollgate /opt/tollgate
RUN useradd --uid 10001 --no-create-home tollgate && install -d -o tollgate -m 700 /data
USER 10001
ENV TOLLGATE_HOME=/data PATH=/opt/tollgate:$PATH
# Makes the start-up caches, which a new volume inherits. The keys and the store must be each volume's own.
RUN tollgate check && find /data -mindepth 1 -maxdepth 1 ! -name cache -exec rm -r {} +
VOLUME /data
EXPOSE 3001
HEALTHCHECK --start-period=20s CMD ["bash", "-c", \
  "exec 3<>/dev/tcp/127.0.0.1/3001 && printf 'GET /healthz HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q ' 200 ' <&3"]
ENTRYPOINT ["tollgate"]
CMD ["streamable-http", "--host", "0.0.0.0"]
