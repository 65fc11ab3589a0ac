<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tollgate</groupId>
    <artifactId>tollgate-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>tollgate-spring-ai</artifactId>
  <description>A gate's tools for Spring AI's ChatClient, and its tools behind a gate.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.ai</groupId>
      <artifactId>spring-ai-client-chat</artifactId>
      <version>${spring-ai.version}</version>
    </dependency>
    <dependency>
      <groupId>org.springframework.security</groupId>
      <artifactId>spring-security-core</artifactId>
      <version>${spring-security.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.springframework.security</groupId>
      <artifactId>spring-security-oauth2-core</artifactId>
      <version>${spring-security.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-testkit</artifactId>
    </dependency>
  </dependencies>
</project>
