import type { Vocabulary } from '../text/header.js';

/** Names that can only mean the bytes that were sent. */
export const SENT_NAMES =
  'bodybytessent bytessent scbytes responsesize responsebytes edgeresponsebytes responsebodysize ' +
  'responsebodybytes respbodysize respbodybytes respbodybyteswritten edgeresponsebodybytes bytesout sentbytes ' +
  'byteswritten bytestransferred respsize respbytes downstreamcontentsize';

/** Names of the whole file, which stand for the size only where nothing else does. */
export const WHOLE_NAMES = 'objectsize objsize filesize videosize';

/** The site that was asked for. It is not part of the object unless the user says so. */
export const HOST_NAMES =
  'xhostheader vhost httphost requesthost reqhost clientrequesthost cshost authority urldomain ' +
  'servername host';

/** The names that exports, CDNs, web servers and other simulators give to their columns. */
export const REQUEST_VOCABULARY: Vocabulary = {
  names: {
    time:
      'timestamp time ts datetime timeiso8601 timelocal msec epoch unixtime unixtimestamp ' +
      'epochtime timeutc timestamputc eventtime edgestarttimestamp reqtimesec starttime startutc ' +
      'arrivaltime arrival clocktime logtime timestart timegenerated relativeunix t',
    date: 'date day',
    object:
      'object objectid objid obj cachekey url requesturl fullurl requesturi csuristem csuri ' +
      'urloriginal urlfull uri path requestpath urlpath uripath clientrequesturi clientrequestpath ' +
      'reqpath requri requrl hashedpathquery hashedhostpathquery videoid contentid assetid itemid ' +
      'fileid key video asset content item file filename resource id request requestline ' +
      'httprequest req',
    size:
      `${SENT_NAMES} size bytes ${WHOLE_NAMES} contentlength contentsize sccontentlen ` +
      'responselength',
    method: 'method requestmethod httpmethod csmethod clientrequestmethod reqmethod verb',
    status:
      'statuscode httpstatus httpstatuscode scstatus status responsestatus responsecode ' +
      'edgeresponsestatus downstreamstatus httpcode respstatus',
    host: '',
    query: 'csuriquery querystring querystr requestquery urlquery uriquery query args',
    range:
      'range byterange httprange requestrange csrange rangeheader xbyterange senthttpcontentrange contentrange',
    rangeStart: 'rangestart scrangestart rangefrom bytestart firstbyte',
    rangeEnd: 'rangeend scrangeend rangeto byteend lastbyte',
    cacheStatus:
      'cachestatus upstreamcachestatus cachecachestatus xedgeresponseresulttype xedgeresulttype ' +
      'responsestate cachestate fastlyinfostate cacheresult handling varnishhandling hitmiss ' +
      'varnishhitmiss cachehit ishit hit cached cache xcache xcachestatus senthttpxcache senthttpxcachestatus responsecache',
    responseTime:
      'requesttime responsetime timetaken requestduration responseduration timeelapsed elapsed ' +
      'totaltime timetoserv timetoserve reqtime latency rt',
    objectSize: `${WHOLE_NAMES} senthttpcontentrange contentrange`,
    maxAge: 'maxage maxagesec ttl objttl cachettl cachecontrol senthttpcachecontrol',
    client:
      'client clientip remoteaddr remoteip cip cliip clienthost clientaddr clientaddress ' +
      'sourceip sourceaddress remotehost remoteaddress ip viewer viewerid clientid userid uid',
    duration: 'videoduration segmentduration mediaduration videolength duration',
    bitRate: 'bitrate videobitrate encodingrate',
    quality: 'quality qualitylevel videoquality rendition layers',
    edge:
      'edge edgeid edgename edgelocation xedgelocation edgecolocode pop popname serverdatacenter ' +
      'proxy proxyid',
  },
  required: [['time', 'date'], ['object'], ['size']],
};
