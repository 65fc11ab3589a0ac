<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tollgate</groupId>
    <artifactId>tollgate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tollgate-toolsets</artifactId>
  <description>The built-in toolsets, all but Python.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.jsqlparser</groupId>
      <artifactId>jsqlparser</artifactId>
      <version>5.4</version>
    </dependency>
    <dependency>
      <groupId>org.mariadb.jdbc</groupId>
      <artifactId>mariadb-java-client</artifactId>
      <version>3.5.11</version>
    </dependency>
    <dependency>
      <groupId>org.duckdb</groupId>
      <artifactId>duckdb_jdbc</artifactId>
      <version>${duckdb.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-testkit</artifactId>
    </dependency>
  </dependencies>
</project>
