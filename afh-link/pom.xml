<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.afh</groupId>
    <artifactId>afh-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>afh-link</artifactId>
  <description>What every kind of link tells and takes, and the Link Layer's rules that they share.</description>

  <dependencies>
    <dependency>
      <groupId>dev.afh</groupId>
      <artifactId>afh-api</artifactId>
    </dependency>
  </dependencies>
</project>
