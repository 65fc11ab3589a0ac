<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tollgate</groupId>
    <artifactId>tollgate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tollgate-server</artifactId>
  <description>Config, MCP over stdio and HTTP, the console and the command line.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-toolsets</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-sandbox</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-testkit</artifactId>
    </dependency>
  </dependencies>
</project>
