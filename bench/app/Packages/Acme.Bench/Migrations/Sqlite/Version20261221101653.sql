-- migrate:up
CREATE TABLE `neos_flow_resourcemanagement_persistentresource` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `collectionname` VARCHAR(255) NOT NULL,
  `filename` VARCHAR(255) NOT NULL,
  `filesize` NUMERIC(20,0) NOT NULL,
  `relativepublicationpath` VARCHAR(255) NOT NULL,
  `mediatype` VARCHAR(100) NOT NULL,
  `sha1` VARCHAR(40) NOT NULL,
  PRIMARY KEY (`persistence_object_identifier`)
);
CREATE INDEX `idx_7ae7543b7086083a` ON `neos_flow_resourcemanagement_persistentresource` (`sha1`);
CREATE TABLE `neos_flow_security_account` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `accountidentifier` VARCHAR(255) NOT NULL,
  `authenticationprovidername` VARCHAR(255) NOT NULL,
  `credentialssource` VARCHAR(255),
  `creationdate` DATETIME NOT NULL,
  `expirationdate` DATETIME,
  `lastsuccessfulauthenticationdate` DATETIME,
  `failedauthenticationcount` INTEGER,
  `roleidentifiers` CLOB,
  PRIMARY KEY (`persistence_object_identifier`)
);
CREATE UNIQUE INDEX `flow_identity_neos_flow_security_account` ON `neos_flow_security_account` (`accountidentifier`, `authenticationprovidername`);
CREATE TABLE `acme_bench_domain_model_post` (
  `persistence_object_identifier` VARCHAR(40) NOT NULL,
  `title` VARCHAR(255) NOT NULL,
  `date` DATETIME NOT NULL,
  `content` CLOB NOT NULL,
  PRIMARY KEY (`persistence_object_identifier`)
);
CREATE TABLE `neos_flow_mvc_routing_objectpathmapping` (
  `objecttype` VARCHAR(255) NOT NULL,
  `uripattern` VARCHAR(255) NOT NULL,
  `pathsegment` VARCHAR(255) NOT NULL,
  `identifier` VARCHAR(255) NOT NULL,
  PRIMARY KEY (`objecttype`, `uripattern`, `pathsegment`)
);
CREATE INDEX `idx_ed57c36b6252077e` ON `neos_flow_mvc_routing_objectpathmapping` (`identifier`, `uripattern`, `pathsegment`);

-- migrate:down
DROP TABLE `neos_flow_mvc_routing_objectpathmapping`;
DROP TABLE `acme_bench_domain_model_post`;
DROP TABLE `neos_flow_security_account`;
DROP TABLE `neos_flow_resourcemanagement_persistentresource`;
