<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it sets the versions of Tollgate's artifacts and of nothing else. -->
  <groupId>dev.tollgate</groupId>
  <artifactId>tollgate-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>One version for all of Tollgate's artifacts.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.tollgate</groupId>
        <artifactId>tollgate-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.tollgate</groupId>
        <artifactId>tollgate-hook</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.tollgate</groupId>
        <artifactId>tollgate-sql</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.tollgate</groupId>
        <artifactId>tollgate-semantic</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.tollgate</groupId>
        <artifactId>tollgate-context</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.tollgate</groupId>
        <artifactId>tollgate-web</artifactId>
        <version>${project.version}</version>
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
        <artifactId>tollgate-server</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
