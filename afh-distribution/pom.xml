<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.afh</groupId>
    <artifactId>afh-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>afh-distribution</artifactId>
  <description>Lays out the installation, and tests it from end to end.</description>

  <dependencies>
    <dependency>
      <groupId>dev.afh</groupId>
      <artifactId>afh-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Policies go to plugins/, not to lib/: the scope is what the assembly sorts them by. -->
    <dependency>
      <groupId>dev.afh</groupId>
      <artifactId>afh-noafh</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.afh</groupId>
      <artifactId>afh-pdr-exclusion</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.afh</groupId>
      <artifactId>afh-eafh</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.afh</groupId>
      <artifactId>afh-spectrum</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.afh</groupId>
      <artifactId>afh-baselines</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <version>4.3.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <version>1.5.9</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>default-jar</id>
            <phase>none</phase>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Its tests need the installation, so they are all Failsafe's. -->
          <skip>true</skip>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.2.0</version>
        <configuration>
          <skip>true</skip>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration>
              <descriptors>
                <descriptor>src/assembly/installation.xml</descriptor>
              </descriptors>
              <finalName>afh</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <!-- The tests must meet the policies as plugins only. -->
              <classpathDependencyExcludes>
                <exclude>dev.afh:afh-noafh</exclude>
                <exclude>dev.afh:afh-pdr-exclusion</exclude>
                <exclude>dev.afh:afh-eafh</exclude>
                <exclude>dev.afh:afh-spectrum</exclude>
                <exclude>dev.afh:afh-baselines</exclude>
              </classpathDependencyExcludes>
              <!-- Many tests wait for a process or a socket, so there are more threads than cores. -->
              <properties>
                <configurationParameters>
                  junit.jupiter.execution.parallel.enabled = true
                  junit.jupiter.execution.parallel.mode.classes.default = concurrent
                  junit.jupiter.execution.parallel.config.executor-service = worker_thread_pool
                  junit.jupiter.execution.parallel.config.dynamic.factor = 1.5
                </configurationParameters>
              </properties>
              <!-- Each command loads its plugins anew, so most code is gone before optimising it has paid.
                   These are 20 times Java's thresholds for that. -->
              <argLine>
                -XX:+UseSerialGC -Xmn64m
                -XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=12000
                -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=800000
              </argLine>
              <systemPropertyVariables>
                <afh.installation>${project.build.directory}/afh</afh.installation>
                <afh.archive>${project.build.directory}/afh-${project.version}.tar.gz</afh.archive>
                <afh.checkout>${project.basedir}/..</afh.checkout>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>release-files</id>
      <activation>
        <property><name>!quick</name></property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.5.1</version>
            <executions>
              <execution>
                <id>completion</id>
                <phase>prepare-package</phase>
                <goals><goal>exec</goal></goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <arguments>
                    <argument>-classpath</argument>
                    <classpath/>
                    <argument>dev.afh.runtime.cli.Main</argument>
                    <argument>completion</argument>
                  </arguments>
                  <outputFile>${project.build.directory}/afh.bash</outputFile>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <executions>
              <execution>
                <id>archive</id>
                <phase>package</phase>
                <goals><goal>single</goal></goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/assembly/archive.xml</descriptor>
                  </descriptors>
                  <finalName>afh-${project.version}</finalName>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                  <tarLongFileMode>posix</tarLongFileMode>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <!-- So that the linter sees the examples too. -->
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compileSourceRoots>
                    <root>${project.basedir}/src/test/java</root>
                    <root>${project.basedir}/../examples/library</root>
                    <root>${project.basedir}/../examples/plugin/src/main/java</root>
                    <root>${project.basedir}/../examples/plugin/src/test/java</root>
                  </compileSourceRoots>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
