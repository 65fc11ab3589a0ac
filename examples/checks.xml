<?xml version="1.0" encoding="UTF-8"?>
<!-- Runs the project's formatter, Error Prone and NullAway on the examples, whose own POMs stay fit to copy. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tollgate</groupId>
    <artifactId>tollgate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tollgate-example-checks</artifactId>

  <dependencies>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-langchain4j</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-spring-ai</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-spring-boot-starter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-server</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter</artifactId>
      <version>4.2.0</version>
    </dependency>
    <dependency>
      <groupId>dev.tollgate</groupId>
      <artifactId>tollgate-testkit</artifactId>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>.</sourceDirectory>
    <testSourceDirectory>.</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <includes>
            <include>*/src/main/**/*.java</include>
          </includes>
          <testIncludes>
            <testInclude>*/src/test/**/*.java</testInclude>
          </testIncludes>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
